//! A PFCP session, and how a request changes its rules (TS 29.244 6.3.2.3, 6.3.3.3).

use std::collections::BTreeMap;
use std::net::IpAddr;

use handover_wire::Field;
use handover_wire::nas5gs::Leg;
use handover_wire::pfcp::*;

use super::Upf;
use super::multi_access::Mar;
use super::rules::{FAR, Far, Flaw, MAR, PDR, Pdr, QER, Qer, RuleKind, URR, Urr};
use crate::net::steering::LEGS;
use crate::sim::{Context, Datagram, NodeId};

const MODIFICATION: &str = "TS 29.244 6.3.3.3";
const SECONDS_FROM_1900_TO_1970: u64 = 2_208_988_800;

#[derive(Clone, Default)]
pub(super) struct Session {
    pub cp_seid: u64,
    pub cp_address: Option<IpAddr>,
    pub dnn: Option<String>,
    pub rat_type: Option<u64>,
    pub pdrs: BTreeMap<u64, Pdr>,
    pub fars: BTreeMap<u64, Far>,
    pub qers: BTreeMap<u64, Qer>,
    pub urrs: BTreeMap<u64, Urr>,
    pub mars: BTreeMap<u64, Mar>,
    /// ATSSS-LL is activated.
    pub has_low_layer: bool,
    /// The accesses that the SMF has reported down.
    pub unavailable: Vec<Leg>,
    pub buffered: Vec<Datagram>,
    /// Each FAR and QFI whose buffered data the SMF has been told of.
    pub notified: Vec<(u64, Option<u64>)>,
}

/// The first rule of a request that could not be stored.
pub(super) struct Failure {
    pub kind: &'static RuleKind,
    pub id: u64,
    pub flaw: Flaw,
}

impl Session {
    /// The session as a request would leave it, and the IEs that the response is to have.
    pub fn changed_by(
        &self,
        ctx: &mut Context<Upf>,
        request: &Field,
    ) -> Result<(Session, Vec<Field>), Failure> {
        let mut next = self.clone();
        next.cp_seid = request.get(&CP_F_SEID).unwrap_or(self.cp_seid);
        next.cp_address = request.find(&CP_F_SEID).and_then(address_in).or(self.cp_address);
        next.dnn = request.get(&APN_DNN).or(next.dnn);
        next.rat_type = request.get(&RAT_TYPE).or(self.rat_type);
        let now = time_stamp(ctx);
        let mut answer = next.answer_queries(request, now)?;

        let mut tunnels = Tunnels { held: self.teids().collect(), chosen: BTreeMap::new() };
        change(&mut next.pdrs, &PDR, request, |id, pdr, ie| {
            pdr.apply(ie)?;
            let Some(asked) = ie.find(&LOCAL_F_TEID) else { return Ok(()) };
            let teid = tunnels.assign(ctx, asked)?;
            pdr.pdi.teid = Some(teid);
            let told = if ie.def == &CREATE_PDR.def { &CREATED_PDR } else { &UPDATED_PDR };
            let f_teid = endpoint(&LOCAL_F_TEID, teid, NodeId::Upf.address());
            answer.extend(asked.is_set(&CH).then(|| told.build().with(&PDR_ID, id).and(f_teid)));
            Ok(())
        })?;
        change(&mut next.fars, &FAR, request, |_, far, ie| far.apply(ie))?;
        change(&mut next.qers, &QER, request, |_, qer, ie| {
            qer.apply(ie);
            Ok(())
        })?;
        change(&mut next.urrs, &URR, request, |_, urr, ie| {
            urr.since = if ie.def == &CREATE_URR.def { now } else { urr.since };
            urr.apply(ie);
            Ok(())
        })?;
        answer.extend(next.control_steering(request));
        change(&mut next.mars, &MAR, request, |_, mar, ie| mar.apply(ie, next.has_low_layer))?;
        next.check_references(request)?;
        next.forget_removed_rules();

        // TS 29.244 5.2.2.3.1: a URR that has counted something also reports when it loses its last PDR.
        let idle = self.urrs.keys().filter(|id| self.uses_urr(**id) && !next.uses_urr(**id));
        for id in idle.copied().collect::<Vec<_>>() {
            answer.extend(
                next.urrs
                    .get_mut(&id)
                    .filter(|urr| urr.unreported() > 0)
                    .map(|urr| urr.report(id, &TERMR, now)),
            );
        }
        Ok((next, answer))
    }

    pub fn final_reports(mut self, ctx: &Context<Upf>) -> Vec<Field> {
        self.urrs.iter_mut().map(|(id, urr)| urr.report(*id, &TERMR, time_stamp(ctx))).collect()
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let named = |kind: &'static RuleKind| move |id: &u64| (kind.name, *id);
        let pdrs = self.pdrs.keys().map(named(&PDR));
        pdrs.chain(self.fars.keys().map(named(&FAR)))
            .chain(self.qers.keys().map(named(&QER)))
            .chain(self.urrs.keys().map(named(&URR)))
            .chain(self.mars.keys().map(named(&MAR)))
    }

    pub fn teids(&self) -> impl Iterator<Item = u64> {
        self.pdrs.values().filter_map(|pdr| pdr.pdi.teid)
    }

    fn uses_urr(&self, id: u64) -> bool {
        self.pdrs.values().any(|pdr| pdr.urrs.contains(&id))
    }

    /// TS 29.244 5.2.2.3.1: the URRs that are removed or queried report as they stood before the request.
    fn answer_queries(&mut self, request: &Field, now: u64) -> Result<Vec<Field>, Failure> {
        let (removed, queried) = (request.values(&REMOVE_URR), request.values(&QUERY_URR));
        if let Some(id) = queried.iter().find(|id| !self.urrs.contains_key(id)) {
            let flaw = Flaw::new(MODIFICATION, "is queried, but does not exist");
            return Err(Failure { kind: &URR, id: *id, flaw });
        }
        let all = request.is_set(&QAURR);
        let reference = request.get(&QUERY_URR_REFERENCE);
        let reports = self.urrs.iter_mut().filter_map(|(id, urr)| {
            if removed.contains(id) {
                Some(urr.report(*id, &TERMR, now))
            } else {
                (all || queried.contains(id))
                    .then(|| urr.report(*id, &IMMER, now).maybe(&QUERY_URR_REFERENCE, reference))
            }
        });
        Ok(reports.collect())
    }

    /// A PDR or MAR that the request creates or updates may name only rules that exist afterwards.
    fn check_references(&self, request: &Field) -> Result<(), Failure> {
        for pdr in request.all(&CREATE_PDR).into_iter().chain(request.all(&UPDATE_PDR)) {
            for kind in [&FAR, &QER, &URR, &MAR] {
                let is_absent = |id: &u64| self.rule_ids().all(|rule| rule != (kind.name, *id));
                if let Some(absent) = pdr.values(kind.id).into_iter().find(is_absent) {
                    let why = format!("names {} {absent}, which does not exist", kind.name);
                    let id = pdr.get(&PDR_ID).unwrap_or_default();
                    return Err(Failure { kind: &PDR, id, flaw: Flaw::new(MODIFICATION, why) });
                }
            }
        }
        for id in request
            .all(&CREATE_MAR)
            .into_iter()
            .chain(request.all(&UPDATE_MAR))
            .filter_map(|mar| mar.get(&MAR_ID))
        {
            let mut fars = LEGS.into_iter().filter_map(|leg| self.mars.get(&id)?.far(leg));
            if let Some(absent) = fars.find(|far| !self.fars.contains_key(far)) {
                let flaw =
                    Flaw::new(MODIFICATION, format!("names FAR {absent}, which does not exist"));
                return Err(Failure { kind: &MAR, id, flaw });
            }
        }
        Ok(())
    }

    fn forget_removed_rules(&mut self) {
        for pdr in self.pdrs.values_mut() {
            pdr.far = pdr.far.filter(|id| self.fars.contains_key(id));
            pdr.mar = pdr.mar.filter(|id| self.mars.contains_key(id));
            pdr.qers.retain(|id| self.qers.contains_key(id));
            pdr.urrs.retain(|id| self.urrs.contains_key(id));
        }
    }
}

/// Removes, creates and updates the rules of one kind.
fn change<R: Default>(
    rules: &mut BTreeMap<u64, R>,
    kind: &'static RuleKind,
    request: &Field,
    mut apply: impl FnMut(u64, &mut R, &Field) -> Result<(), Flaw>,
) -> Result<(), Failure> {
    let failure = |id, why| Failure { kind, id, flaw: Flaw::new(MODIFICATION, why) };
    for id in request.values(kind.remove) {
        rules.remove(&id).ok_or_else(|| failure(id, "is to be removed, but does not exist"))?;
    }
    for (group, is_new) in [(kind.create, true), (kind.update, false)] {
        for ie in request.all(group) {
            let id = ie.get(kind.id).unwrap_or_default();
            match (is_new, rules.contains_key(&id)) {
                (true, true) => return Err(failure(id, "is to be created, but exists")),
                (false, false) => return Err(failure(id, "is to be updated, but does not exist")),
                _ => apply(id, rules.entry(id).or_default(), ie).map_err(|flaw| Failure {
                    kind,
                    id,
                    flaw,
                })?,
            }
        }
    }
    Ok(())
}

/// The F-TEIDs that one request may use.
struct Tunnels {
    held: Vec<u64>,
    /// By CHOOSE ID.
    chosen: BTreeMap<u64, u64>,
}

impl Tunnels {
    /// TS 29.244 5.5.1, 5.5.3: only the UPF allocates. A PDR may join a tunnel that its session has.
    fn assign(&mut self, ctx: &mut Context<Upf>, asked: &Field) -> Result<u64, Flaw> {
        if asked.is_set(&CH) {
            return Ok(match asked.get(&CHOOSE_ID) {
                Some(id) => *self.chosen.entry(id).or_insert_with(|| ctx.allocate()),
                None => ctx.allocate(),
            });
        }
        match endpoint_in(asked) {
            Some((teid, at)) if at == NodeId::Upf.address() && self.held.contains(&teid) => {
                Ok(teid)
            }
            _ => Err(Flaw {
                cause: cause::INVALID_F_TEID_ALLOCATION_OPTION,
                ..Flaw::new("TS 29.244 5.5.1", "has an F-TEID that the UPF did not allocate")
            }),
        }
    }
}

pub(super) fn time_stamp(ctx: &Context<Upf>) -> u64 {
    (ctx.unix_ms() / 1000 + SECONDS_FROM_1900_TO_1970) & u64::from(u32::MAX)
}
