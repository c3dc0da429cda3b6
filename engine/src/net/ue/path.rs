//! The UE's ways to a core, and what NAS and the layers below it tell each other.

use crate::sim::{Access, CellId};

/// An access, and the core behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Path {
    Nr,
    N3iwf,
    Eutra,
    Epdg,
}

impl Path {
    pub fn access(self) -> Access {
        match self {
            Path::Nr => Access::Nr,
            Path::Eutra => Access::Eutra,
            Path::N3iwf | Path::Epdg => Access::Wlan,
        }
    }

    pub fn is_5gs(self) -> bool {
        matches!(self, Path::Nr | Path::N3iwf)
    }

    pub fn name(self) -> &'static str {
        match self {
            Path::Nr => "NR",
            Path::N3iwf => "Wi-Fi (N3IWF)",
            Path::Eutra => "E-UTRA",
            Path::Epdg => "Wi-Fi (ePDG)",
        }
    }
}

/// The cell that the UE camps on, as its system information describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Camp {
    pub cell: CellId,
    /// As `plan::PLMN` spells one.
    pub plmn: String,
    pub tac: u64,
}

/// NAS's request for a signalling connection.
#[derive(Clone, Debug)]
pub(super) struct Establishment {
    pub cause: EstablishmentCause,
    /// Whether the call type is "originating MMTEL voice" (TS 24.301 Annex D). Only E-UTRA reads it.
    pub is_voice_call: bool,
    pub identity: Option<TemporaryId>,
    /// Whether the UE is registered in this tracking area. If so it gives its S-TMSI, and else the
    /// AMF or MME that `identity` names (TS 24.501 5.3.1.1, TS 24.301 5.3.1.1).
    pub registered_here: bool,
    /// The initial NAS message.
    pub nas: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EstablishmentCause {
    MoSignalling,
    MoData,
    MoVoiceCall,
    MtAccess,
}

/// A 5G-GUTI or a GUTI.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct TemporaryId {
    pub plmn: String,
    /// The 24 bits of AMF region, set and pointer, or of MME group and code.
    pub node: u64,
    pub tmsi: u64,
    /// A GUTI that was mapped from a 5G-GUTI (TS 24.301 5.3.1.1).
    pub is_mapped_from_5gs: bool,
}
