//! The GPRS timers of TS 24.008, in which the network gives the UE a duration.
//!
//! A timer IE is `record(name, &GPRS_TIMER)` or `record(name, &GPRS_TIMER_3)`.

use crate::schema::*;
use crate::tree::Field;

const DEACTIVATED: u64 = 7;
const MOST_UNITS: u64 = 31;

static VALUE: Ie<u64> = uint("Timer value", 5);
static UNIT: Ie<u64> = uint("Unit", 3).names(&[
    (0, "2 seconds"),
    (1, "1 minute"),
    (2, "6 minutes"),
    (DEACTIVATED, "deactivated"),
]);
static UNIT_3: Ie<u64> = uint("Unit", 3).names(&[
    (0, "10 minutes"),
    (1, "1 hour"),
    (2, "10 hours"),
    (3, "2 seconds"),
    (4, "30 seconds"),
    (5, "1 minute"),
    (6, "320 hours"),
    (DEACTIVATED, "deactivated"),
]);

/// Seconds by unit. A unit without a name counts as a minute.
const SECONDS: [u64; 7] = [2, 60, 360, 60, 60, 60, 60];
const SECONDS_3: [u64; 7] = [600, 3600, 36_000, 2, 30, 60, 1_152_000];

/// GPRS timer (TS 24.008 10.5.7.3) and GPRS timer 2 (10.5.7.4).
pub static GPRS_TIMER: [Member; 2] = [one(&UNIT), one(&VALUE)];
/// GPRS timer 3 (TS 24.008 10.5.7.4a).
pub static GPRS_TIMER_3: [Member; 2] = [one(&UNIT_3), one(&VALUE)];

fn scale(timer: &Field) -> (&'static Ie<u64>, [u64; 7]) {
    if timer.has(&UNIT_3) { (&UNIT_3, SECONDS_3) } else { (&UNIT, SECONDS) }
}

/// How long a timer IE says. `None` if it is deactivated or unreadable.
pub fn seconds(timer: &Field) -> Option<u64> {
    let (unit, steps) = scale(timer);
    steps.get(usize::try_from(timer.get(unit)?).ok()?)?.checked_mul(timer.get(&VALUE)?)
}

/// A timer IE with the duration nearest to `seconds` that it can hold.
pub fn of(ie: &'static Ie<Parts>, seconds: u64) -> Field {
    let timer = ie.build();
    let (unit, steps) = scale(&timer);
    let candidates = (0..).zip(steps).map(|(code, step)| {
        let value = (seconds.saturating_add(step / 2) / step).min(MOST_UNITS);
        (seconds.abs_diff(value * step), code, value)
    });
    let (_, code, value) = candidates.min().unwrap_or_default();
    timer.with(unit, code).with(&VALUE, value)
}
