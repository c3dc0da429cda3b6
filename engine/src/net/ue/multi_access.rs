//! MA PDU sessions (TS 23.501 5.32): when the UE asks for a leg, and which leg a packet takes.

use handover_wire::nas::pco::ATSSS_REQUEST;
use handover_wire::nas5gs::{AtsssRule, Leg, STEERING_FUNCTIONALITY, filter_direction};
use handover_wire::{Field, Message};

use super::user_plane::matches;
use super::{Path, Session, Sessions, Ue};
use crate::net::steering;
use crate::sim::{Access, Context, Forwarding, Packet};
use crate::trace::Table;

/// What a session has once it is asked for as an MA PDU session.
#[derive(Clone, Debug, Default)]
pub(super) struct MultiAccess {
    pub rules: Vec<AtsssRule>,
    /// The leg beside the session's `path`.
    pub second: Option<Path>,
}

pub(super) fn leg_of(path: Path) -> Leg {
    if path.access() == Access::Wlan { Leg::Non3gpp } else { Leg::ThreeGpp }
}

impl Session {
    /// Takes the rules of an accept or a modification command. An empty container changes none.
    pub fn store_atsss_rules(&mut self, message: &Message) {
        let container = message.find(&handover_wire::nas5gs::ATSSS_CONTAINER);
        let rules = container.map(AtsssRule::read_all).filter(|rules| !rules.is_empty());
        if let (Some(multi_access), Some(rules)) = (&mut self.multi_access, rules) {
            multi_access.rules = rules;
        }
    }

    /// Whether a request over this path adds a leg, and does not move one.
    pub fn gains_leg_on(&self, path: Path) -> bool {
        self.multi_access.is_some()
            && self.path.is_some()
            && self.paths().all(|own| leg_of(own) != leg_of(path))
    }
}

impl Sessions {
    pub fn atsss_table(&self) -> Table {
        let rows = self.iter().flat_map(|session| {
            let rules = session.multi_access.iter().flat_map(|multi_access| &multi_access.rules);
            rules.map(|rule| {
                let is_for_all = rule.traffic == Default::default();
                let functionality = STEERING_FUNCTIONALITY.def.name_of(rule.functionality);
                [
                    format!("{}/{}", session.id, rule.precedence),
                    if is_for_all { "all" } else { "by packet filter" }.to_owned(),
                    functionality.map_or_else(|| rule.functionality.to_string(), str::to_owned),
                    rule.mode.to_string(),
                ]
            })
        });
        let columns = &["Session/precedence", "Traffic", "Functionality", "Steering mode"];
        Table::new("ATSSS rules", columns, rows)
    }
}

impl Ue {
    /// The PCO container by which the UE offers, or asks for, a PDN connection as a leg.
    pub(super) fn atsss_request(&self, session: &Session) -> Option<Field> {
        let is_wanted = session.multi_access.is_some() && self.config.s1_mode;
        is_wanted.then(|| ATSSS_REQUEST.of(self.config.atsss.0))
    }

    /// TS 23.501 5.32.2: a new session is a single-access one unless the AMF supports ATSSS.
    pub(super) fn require_atsss_support(&mut self, ctx: &mut Context<Ue>, id: u64, path: Path) {
        let why = match self.sessions.get_mut(id) {
            Some(Session { path: None, multi_access: wanted @ Some(_), .. })
                if !(path.is_5gs() && self.mm.features.has_atsss) =>
            {
                *wanted = None;
                if path.is_5gs() { "ATS-IND is not set" } else { "The UE starts them only in 5GS" }
            }
            _ => return,
        };
        let text = format!("{why}, so session {id} is asked for over one access only.");
        ctx.note("No MA PDU session", "TS 23.501 5.32.2", text);
    }

    /// TS 23.501 5.32.2: for a UE that is registered over both accesses, one request makes both legs.
    pub(super) fn take_both_legs(&mut self, ctx: &mut Context<Ue>, id: u64, first: Path) {
        let other = if first == Path::Nr { Path::N3iwf } else { Path::Nr };
        let legs = self.sessions.get_mut(id).and_then(|session| session.multi_access.as_mut());
        if let Some(legs) = legs.filter(|_| self.mm.is_registered(other)) {
            legs.second = Some(other);
            let why = format!(
                "The UE is registered over {} too, so the network sets up that leg of session {id} unasked.",
                other.name()
            );
            ctx.note("Both legs", "TS 23.501 5.32.2", why);
        }
    }

    /// Asks for the missing leg of each MA PDU session whose other access can be used. The ePDG
    /// carries none.
    pub(super) fn add_legs(&mut self, ctx: &mut Context<Ue>) {
        let usable = self.config.prefer.iter().filter_map(|access| self.usable_path(ctx, *access));
        let mut usable: Vec<Path> = usable.filter(|path| *path != Path::Epdg).collect();
        // The radio stays where it is.
        usable.sort_by_key(|path| !self.has_cell(ctx, *path));
        let wanted = self.sessions.iter().filter_map(|session| {
            Some((session.id, *usable.iter().find(|path| session.gains_leg_on(**path))?))
        });
        for (id, path) in wanted.collect::<Vec<_>>() {
            let why = format!("MA PDU session {id} has one leg, and {} can be used.", path.name());
            ctx.because("TS 23.501 5.32.2", why);
            self.wish(&[id], path);
        }
    }

    /// TS 23.501 5.32.8: the first ATSSS rule that matches chooses among the legs that are up.
    pub(super) fn steer(
        &self,
        session: &Session,
        rules: &[AtsssRule],
        packet: &Packet,
    ) -> Forwarding {
        let over = |leg| {
            let path = session.paths().find(|path| leg_of(*path) == leg)?;
            Some(self.send_over(session, path, packet))
                .filter(|sent| matches!(sent, Forwarding::Send(..)))
        };
        let matching =
            rules.iter().filter(|rule| matches(filter_direction::UPLINK, &rule.traffic, packet));
        let Some(rule) = matching.min_by_key(|rule| rule.precedence) else {
            return Forwarding::Stop("no ATSSS rule matches".to_owned());
        };
        steering::choose(
            rule.mode,
            self.config.congested,
            |leg| over(leg).is_some(),
            packet.source_port,
        )
        .and_then(over)
        .unwrap_or_else(|| {
            Forwarding::Stop(format!("no leg that the ATSSS rule allows is up ({})", rule.mode))
        })
    }
}
