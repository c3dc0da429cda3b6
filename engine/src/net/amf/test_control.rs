//! Test control (TS 38.509). A system simulator sends these messages; here the AMF stands in for it,
//! since they travel under its NAS security.

use handover_wire::Message;
use handover_wire::nas::test_mode::{IP_PDU_DELAY, UE_TEST_LOOP_MODE, loop_mode};
use handover_wire::nas5gs::{ACTIVATE_TEST_MODE, CLOSE_UE_TEST_LOOP};

use super::Amf;
use crate::sim::{Access, Context, Stimulus};

const CLAUSE: &str = "TS 38.509";

impl Amf {
    /// A command for a UE that is not registered waits for its registration.
    pub(super) fn control_test(&mut self, ctx: &mut Context<Amf>, stimulus: &Stimulus) {
        let (kind, delay) = match stimulus {
            Stimulus::TestMode => (&ACTIVATE_TEST_MODE, None),
            Stimulus::CloseLoop { delay_s } => (&CLOSE_UE_TEST_LOOP, Some(u64::from(*delay_s))),
            _ => return,
        };
        let command = kind.build().with(&UE_TEST_LOOP_MODE, loop_mode::B);
        self.ue.test_commands.push(command.maybe(&IP_PDU_DELAY, delay));
        let context = self.ue.over(Access::Nr);
        if context.connection.is_some() {
            self.deliver_stored(ctx);
        } else if context.is_registered {
            ctx.because(CLAUSE, format!("{} waits for the UE.", kind.def.name));
            self.page(ctx);
        }
    }

    pub(super) fn send_test_commands(&mut self, ctx: &mut Context<Amf>) {
        let Some(id) = self.ue.over(Access::Nr).connection else { return };
        for command in std::mem::take(&mut self.ue.test_commands) {
            ctx.because(CLAUSE, "The AMF speaks for the system simulator, under NAS security.");
            self.ue.unconfirmed_test_commands.push(command.kind);
            self.send_nas(ctx, id, command);
        }
    }

    /// Each answer's message type is one above its command's.
    pub(super) fn test_command_completed(
        &mut self,
        ctx: &mut Context<Amf>,
        _: u64,
        complete: &Message,
    ) {
        let open = &mut self.ue.unconfirmed_test_commands;
        if open.extract_if(.., |kind| kind.code + 1 == complete.kind.code).count() == 0 {
            ctx.note("Discarded", CLAUSE, format!("{} answers no command.", complete.name()));
        }
    }
}
