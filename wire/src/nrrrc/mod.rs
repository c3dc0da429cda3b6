//! NR RRC (TS 38.331, Release 16), a `Protocol` a logical channel.
//!
//! Handles skip `criticalExtensions` and `nonCriticalExtension`. An `ENUMERATED {true}` is added with
//! `.and(IE.build())` and read with `.has(&IE)`. A list of NAS messages is read with `.values`.
//!
//! ```
//! use handover_wire::nrrrc::*;
//!
//! let bytes = RRC_RELEASE
//!     .build()
//!     .with(&EUTRA_FREQUENCY, 300)
//!     .and(VOICE_FALLBACK_INDICATION.build())
//!     .encode()?;
//! let release = DL_DCCH.decode(&bytes);
//! assert!(release.is(&RRC_RELEASE) && release.has(&VOICE_FALLBACK_INDICATION));
//! assert_eq!(release.get(&EUTRA_FREQUENCY), Some(300));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod bearers;
mod broadcast;
mod build;
mod capability;
mod channels;
mod connection;
mod dedicated;

pub use bearers::*;
pub use broadcast::*;
pub use build::*;
pub use capability::*;
pub use channels::*;
pub use connection::*;
pub use dedicated::*;

pub use crate::rrc::common::{
    DRB_IDENTITY, DRB_TO_RELEASE, EPS_BEARER_IDENTITY, NEXT_HOP_CHAINING_COUNT, PLMN_IDENTITY,
    RRC_TRANSACTION_IDENTIFIER, RlcMode, WAIT_TIME, is_reserved_for_operator, plmn_identity,
    plmn_of,
};

use crate::rrc::channel::Family;

const FAMILY: Family = Family { name: "nr-rrc", messages_clause: "TS 38.331 6.2.2" };
const RADIO_RESOURCE_IES: &str = "TS 38.331 6.3.2";
const INTER_NODE_MESSAGES: &str = "TS 38.331";
const CAPABILITY_IES: &str = "TS 38.331 6.3.3";
