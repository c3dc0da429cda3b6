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
pub(crate) use station::{Plan, Rat, Station, UserPlane};
pub(crate) use uu::{LTE, NR, Uu};
