//! LTE RRC (TS 36.331, Release 16), a `Protocol` a logical channel. It is used like [`crate::nrrrc`].
//!
//! ```
//! use handover_wire::lterrc::*;
//!
//! let bytes = RRC_CONNECTION_RECONFIGURATION
//!     .build()
//!     .and(srb(2))
//!     .and(drb(1, 5, RlcMode::Acknowledged))
//!     .encode()?;
//! let reconfiguration = DL_DCCH.decode(&bytes);
//! assert_eq!(reconfiguration.values(&EPS_BEARER_IDENTITY), [5]);
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod bearers;
mod broadcast;
mod build;
mod capability;
mod cell_config;
mod channels;
mod connection;
mod reconfiguration;

pub use bearers::*;
pub use broadcast::*;
pub use build::*;
pub use capability::*;
use cell_config::*;
pub use channels::*;
pub use connection::*;
pub use reconfiguration::*;

pub use crate::rrc::common::{
    DRB_IDENTITY, DRB_TO_RELEASE, EPS_BEARER_IDENTITY, PLMN_IDENTITY, RRC_TRANSACTION_IDENTIFIER,
    RlcMode, WAIT_TIME, plmn_identity, plmn_of,
};

use crate::rrc::channel::Family;

const FAMILY: Family = Family { name: "lte_rrc", messages_clause: "TS 36.331 6.2.2" };
const SYSTEM_INFORMATION_BLOCKS: &str = "TS 36.331 6.3.1";
const RADIO_RESOURCE_IES: &str = "TS 36.331 6.3.2";
const SECURITY_IES: &str = "TS 36.331";
const MOBILITY_IES: &str = "TS 36.331 6.3.4";
const OTHER_IES: &str = "TS 36.331";
const INTER_NODE_MESSAGES: &str = "TS 36.331 10.2.2";
