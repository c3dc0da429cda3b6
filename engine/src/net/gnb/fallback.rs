//! Deciding on EPS fallback for voice, and redirection (TS 23.502 4.13.6.1, steps 3 to 5).

use handover_wire::ngap::radio_network_cause::*;
use handover_wire::{Field, Message, ngap, nrrrc};

use super::{Config, Gnb};
use crate::net::plan;
use crate::net::ran::{Cause, EARFCN, UeContext};
use crate::sim::Context;

const CLAUSE: &str = "TS 23.502 4.13.6.1";
pub(super) const TRIGGERED: Cause = Cause::ng(IMS_VOICE_EPS_FALLBACK_OR_RAT_FALLBACK_TRIGGERED);
const REDIRECTED: Cause = Cause::ng(REDIRECTION);
/// Modelling choice: the time that a measurement of E-UTRA would take, though none is made.
const DELAY_MS: u64 = 100;
/// The first of eight bits (TS 38.413 9.3.1.85).
const EUTRA_RESTRICTED: u64 = 0x80;

/// What the gNB does with a voice call.
#[derive(Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Voice {
    #[default]
    Nr,
    Handover,
    Redirection,
}

/// What the AMF has ruled out for a UE, and whether it is about to be moved.
#[derive(Default)]
pub(crate) struct Fallback {
    no_redirection: bool,
    no_eps: bool,
    is_due: bool,
}

/// The answer that a voice flow would get, if it is not to be admitted.
pub(super) struct Verdict {
    pub cause: Cause,
    why: String,
}

impl UeContext<Config> {
    /// TS 38.413 8.3.1.2. A downlink NAS transport may bring new restrictions too (8.6.2.2).
    pub(super) fn learn_limits(&mut self, request: &Message) {
        let is_context_setup = request.is(&ngap::INITIAL_CONTEXT_SETUP_REQUEST);
        if !is_context_setup && !request.has(&ngap::MOBILITY_RESTRICTION_LIST) {
            return;
        }
        let bars_eutra = |restriction: &&Field| {
            let rats = restriction.get(&ngap::RAT_RESTRICTION_INFORMATION).unwrap_or(0);
            let plmn = restriction.get(&ngap::PLMN_IDENTITY);
            rats & EUTRA_RESTRICTED != 0 && plmn.as_deref() == Some(plan::PLMN)
        };
        self.mobility.no_eps = request.has(&ngap::CN_TYPE_RESTRICTION)
            || request.all(&ngap::RAT_RESTRICTION).iter().any(bars_eutra);
        if !is_context_setup {
            return;
        }
        self.mobility.no_redirection = request.get(&ngap::REDIRECTION_VOICE_FALLBACK)
            == Some(ngap::voice_fallback::NOT_POSSIBLE);
        if let Some(capability) = request.get(&ngap::UE_RADIO_CAPABILITY) {
            self.radio_capability = Some(capability);
        }
    }

    /// Step 3. `None` if voice stays on NR.
    pub(super) fn judge_voice(&self, config: &Config) -> Option<Verdict> {
        let obstacle = match config.voice {
            Voice::Nr if self.nr_supports(|nr| nr.has(&nrrrc::VOICE_OVER_NR)) => return None,
            Voice::Nr => Some("the UE lacks voiceOverNR, and the gNB is not set up for a fallback"),
            Voice::Handover => self.handover_obstacle().and(self.redirection_obstacle()),
            Voice::Redirection => self.redirection_obstacle(),
        };
        Some(match obstacle {
            None => Verdict {
                cause: TRIGGERED,
                why: "The gNB carries no voice and the UE can go to EPS, so the call is to go on there."
                    .to_owned(),
            },
            // Modelling choice: the standard names no cause for this.
            Some(obstacle) => Verdict {
                cause: Cause::ng(NOT_SUPPORTED_5QI_VALUE),
                why: format!("The call can neither stay on NR nor go to EPS: {obstacle}."),
            },
        })
    }

    /// Step 4 is the answer to the request. Step 5 follows it.
    pub(super) fn voice_refused(&mut self, ctx: &mut Context<Gnb>, verdict: Verdict) {
        if verdict.cause != TRIGGERED {
            return ctx.note("No EPS fallback", CLAUSE, verdict.why);
        }
        if self.hindrance().is_none() && !self.mobility.is_due {
            ctx.note("EPS fallback", CLAUSE, verdict.why);
            self.fall_back_soon(ctx);
        }
    }

    fn fall_back_soon(&mut self, ctx: &mut Context<Gnb>) {
        let id = self.association.ran_id;
        self.mobility.is_due = true;
        ctx.after(DELAY_MS, move |gnb, ctx| gnb.fall_back(ctx, id));
    }

    fn eps_obstacle(&self) -> Option<&'static str> {
        if self.mobility.no_eps {
            Some("the mobility restriction list bars the UE from it")
        } else if self.radio_capability.is_some()
            && self.capability(nrrrc::rat_type::EUTRA).is_none()
        {
            Some("the UE has reported no E-UTRA capability")
        } else {
            None
        }
    }

    fn handover_obstacle(&self) -> Option<&'static str> {
        let can_hand_over = self.nr_supports(|nr| {
            let mut groups = nrrrc::MOBILITY_PARAMETERS.iter().map(|group| nr.find(group));
            groups.all(|group| group.is_some_and(|group| group.has(&nrrrc::HANDOVER_LTE_EPC)))
        });
        self.eps_obstacle().or((!can_hand_over).then_some("the UE lacks handoverLTE-EPC"))
    }

    fn redirection_obstacle(&self) -> Option<&'static str> {
        let refused = "the AMF has said that redirection is not possible";
        self.eps_obstacle().or(self.mobility.no_redirection.then_some(refused))
    }

    /// The UE's capabilities for one RAT, as it encoded them.
    pub(super) fn capability(&self, rat: u64) -> Option<Vec<u8>> {
        let stored =
            nrrrc::UE_RADIO_ACCESS_CAPABILITY_INFORMATION.decode(self.radio_capability.as_ref()?);
        let list = stored.get(&nrrrc::RADIO_ACCESS_CAPABILITY_INFO)?;
        let list = nrrrc::UE_CAPABILITY_RAT_CONTAINER_LIST.decode(&list);
        let mut containers = list.all(&nrrrc::UE_CAPABILITY_RAT_CONTAINER).into_iter();
        containers
            .find(|container| container.get(&nrrrc::RAT_TYPE) == Some(rat))?
            .get(&nrrrc::CAPABILITY)
    }

    /// A UE that has not been asked yet is taken to support everything.
    fn nr_supports(&self, feature: impl Fn(&Message) -> bool) -> bool {
        let nr = self.capability(nrrrc::rat_type::NR);
        self.radio_capability.is_none()
            || nr.is_some_and(|nr| {
                let capability = nrrrc::UE_NR_CAPABILITY.decode(&nr);
                capability.read_whole();
                feature(&capability)
            })
    }

    /// For a UE that understands it.
    pub(super) fn voice_fallback_indication(&self) -> Option<Field> {
        self.nr_supports(|nr| nr.has(&nrrrc::VOICE_FALLBACK_INDICATION_EPS))
            .then(|| nrrrc::VOICE_FALLBACK_INDICATION.build())
    }

    pub(super) fn rrc_release(&self) -> Message {
        let release = nrrrc::RRC_RELEASE.build();
        if self.release_asked != Some(REDIRECTED) {
            return release;
        }
        release
            .with(&nrrrc::EUTRA_FREQUENCY, EARFCN)
            .with(&nrrrc::CN_TYPE, nrrrc::cn_type::EPC)
            .and_all(self.voice_fallback_indication())
    }
}

impl Gnb {
    /// Step 5.
    fn fall_back(&mut self, ctx: &mut Context<Gnb>, id: u64) {
        let target = self.rat.neighbour(ctx.cells()).filter(|_| self.rat.voice == Voice::Handover);
        let Some(ue) = self.ue(id) else { return };
        if ue.is_busy() {
            return ue.fall_back_soon(ctx);
        }
        ue.mobility.is_due = false;
        if let Some(cause) = ue.hindrance() {
            return ctx.note(
                "No EPS fallback",
                CLAUSE,
                format!("The connection is ending: {cause}."),
            );
        }
        let is_bare = ue.bearers.drbs.is_empty().then_some("the UE has no DRB");
        let why = match (target, ue.handover_obstacle().or(is_bare)) {
            (Some(target), None) => return ue.prepare_handover(ctx, target),
            (Some(_), Some(obstacle)) => format!("A handover is not possible: {obstacle}."),
            (None, _) => "The gNB is set up to fall back by redirection.".to_owned(),
        };
        ctx.because(CLAUSE, why);
        self.redirect(ctx, id);
    }

    /// The AN release of TS 23.502 4.2.6. Its RRCRelease names the carrier.
    pub(super) fn redirect(&mut self, ctx: &mut Context<Gnb>, id: u64) {
        match self.ue(id).and_then(|ue| ue.redirection_obstacle()) {
            Some(obstacle) => {
                ctx.note("No EPS fallback", CLAUSE, format!("The UE stays on NR: {obstacle}."))
            }
            None => self.give_up(ctx, id, REDIRECTED),
        }
    }
}
