//! What the access nodes do alike on N2 and S1.

mod application;
mod association;
mod qos;
mod session_answer;
mod session_plan;
mod sessions;
mod station;
mod uu;

pub(crate) use application::{Application, Cause, N2, S1};
pub(crate) use association::{Association, Screened};
pub(crate) use qos::Qos;
pub(crate) use session_plan::{SessionChange, is_repeated, numbers};
pub(crate) use sessions::{QosFlow, SessionResource, SessionResources, Tunnel};
pub(crate) use station::{Link, Plan, RRC_GUARD, Rat, Station, UeContext, UserPlane};
pub(crate) use uu::{C_RNTI, EARFCN, LTE, NR, NR_ARFCN, Uu};
