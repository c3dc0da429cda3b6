//! Questions about a trace, answered on demand as plain data: what is in a message, what a node
//! holds, what an edit changed and why an event happened.

mod causes;
mod compare;
mod find;
mod gist;
mod message;
mod state;
mod unread;

pub use causes::causes;
pub(crate) use compare::{BOOKKEEPING, differences};
pub use compare::{Change, ChangeKind, Comparison, IeChange, Moved, counterpart};
pub use find::{Holders, holders, search};
pub(crate) use gist::{gist, refuses};
pub use message::{Control, Ie, Inspection, Tree};
pub use state::{Cell, Piece, RowChange, StateRow, StateTable, state, state_changed};
