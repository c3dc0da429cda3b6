//! What a flow file may configure, and the nodes that result.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::{aaa, amf, chf, enb, epdg, gnb, ims, mme, n3iwf, pcf, sgw, smf, udm, ue, upf};
use crate::error::Error;
use crate::sim::{Actor, Cell, NodeId, host};

const MAX_CELLS: usize = 32;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Setup {
    pub nodes: Vec<NodeId>,
    pub cells: Vec<Cell>,
    #[serde(default)]
    ue: ue::Config,
    #[serde(default)]
    gnb: gnb::Config,
    #[serde(default)]
    enb: enb::Config,
    #[serde(default)]
    amf: amf::Config,
    #[serde(default)]
    mme: mme::Config,
    #[serde(default)]
    smf: smf::Config,
    #[serde(default)]
    upf: upf::Config,
    #[serde(default)]
    pcf: pcf::Config,
    #[serde(default)]
    chf: chf::Config,
    #[serde(default)]
    udm: udm::Config,
}

impl Setup {
    pub fn validate(&self) -> Result<(), Error> {
        let mut names = BTreeSet::new();
        if !self.nodes.contains(&NodeId::Ue) {
            Err(Error::new("the set-up has no UE").hint("add it to `nodes`"))
        } else if self.cells.len() > MAX_CELLS {
            Err(Error::new("the set-up has too many cells")
                .hint(format!("it may have {MAX_CELLS}")))
        } else if let Some(twin) = self.cells.iter().find(|cell| !names.insert(&cell.name)) {
            Err(Error::new(format!("two cells are called \"{}\"", twin.name))
                .hint("give each its own name"))
        } else {
            self.gnb.validate(&self.cells)
        }
    }

    pub fn build(&self) -> Vec<Actor> {
        let nodes: Vec<NodeId> =
            NodeId::ALL.into_iter().filter(|node| self.nodes.contains(node)).collect();
        let build = |node: &NodeId| match node {
            NodeId::Ue => host(ue::Ue::new(&self.ue), &nodes),
            NodeId::Gnb => host(gnb::Gnb::new(self.gnb.clone()), &nodes),
            NodeId::Enb => host(enb::Enb::new(self.enb.clone()), &nodes),
            NodeId::N3iwf => host(n3iwf::N3iwf::default(), &nodes),
            NodeId::Epdg => host(epdg::Epdg::default(), &nodes),
            NodeId::Amf => host(amf::Amf::new(&self.amf), &nodes),
            NodeId::Mme => host(mme::Mme::new(&self.mme), &nodes),
            NodeId::Sgw => host(sgw::Sgw::default(), &nodes),
            NodeId::Smf => host(smf::Smf::new(&self.smf), &nodes),
            NodeId::Upf => host(upf::Upf::new(&self.upf), &nodes),
            NodeId::Pcf => host(pcf::Pcf::new(&self.pcf), &nodes),
            NodeId::Chf => host(chf::Chf::new(&self.chf), &nodes),
            NodeId::Aaa => host(aaa::Aaa::default(), &nodes),
            NodeId::Udm => host(udm::Udm::new(&self.udm), &nodes),
            NodeId::Ims => host(ims::Ims::default(), &nodes),
        };
        nodes.iter().map(build).collect()
    }
}
