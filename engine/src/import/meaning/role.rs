//! What a node in a capture can be: any function of the simulated network, and some that it lacks.

use crate::sim::NodeId;
use crate::trace::LaneGroup;

macro_rules! roles {
    ($($role:ident $name:literal $node:expr,)*) => {
        /// In the order of the lanes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(in crate::import) enum Role { $($role),* }

        impl Role {
            /// Its name as an NF type (TS 29.510), where it is one, and the node that plays it in a run.
            fn facts(self) -> (&'static str, Option<NodeId>) {
                match self { $(Role::$role => ($name, $node)),* }
            }

            /// The role of this name, in any case, as a list of one.
            pub(super) fn named(name: &str) -> Option<&'static [Role]> {
                static ALL: &[Role] = &[$(Role::$role),*];
                ALL.iter().find(|role| role.facts().0.eq_ignore_ascii_case(name)).map(std::slice::from_ref)
            }
        }
    };
}

roles! {
    Ue "UE" Some(NodeId::Ue),
    Gnb "gNB" Some(NodeId::Gnb),
    Enb "eNB" Some(NodeId::Enb),
    N3iwf "N3IWF" Some(NodeId::N3iwf),
    Epdg "ePDG" Some(NodeId::Epdg),
    Twan "TWAN" None,
    Amf "AMF" Some(NodeId::Amf),
    Mme "MME" Some(NodeId::Mme),
    Sgw "S-GW" Some(NodeId::Sgw),
    SgwU "SGW-U" Some(NodeId::Sgw),
    Smf "SMF" Some(NodeId::Smf),
    Upf "UPF" Some(NodeId::Upf),
    Pcf "PCF" Some(NodeId::Pcf),
    Pcrf "PCRF" Some(NodeId::Pcf),
    Chf "CHF" Some(NodeId::Chf),
    Ocs "OCS" None,
    Aaa "AAA" Some(NodeId::Aaa),
    Ausf "AUSF" Some(NodeId::Udm),
    Udm "UDM" Some(NodeId::Udm),
    Udr "UDR" None,
    Nssf "NSSF" None,
    Bsf "BSF" None,
    Nef "NEF" None,
    Smsf "SMSF" None,
    Lmf "LMF" None,
    Nwdaf "NWDAF" None,
    Eir "EIR" None,
    Scp "SCP" None,
    Nrf "NRF" None,
    Unknown "Node" None,
    Ims "IMS" Some(NodeId::Ims),
}

impl Role {
    pub fn node(self) -> Option<NodeId> {
        self.facts().1
    }

    /// A function that a run has too is called what it is called there.
    pub fn name(self) -> &'static str {
        match (self, self.facts()) {
            (Role::Smf | Role::Upf | Role::Udm, (_, Some(node))) => node.name(),
            (_, (name, _)) => name,
        }
    }

    pub fn group(self) -> LaneGroup {
        match self.node() {
            Some(node) => node.lane().group,
            None if self == Role::Twan => LaneGroup::Access,
            None => LaneGroup::Core,
        }
    }
}
