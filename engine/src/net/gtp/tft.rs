//! Carrying out a TFT operation, with the checks of TS 24.301 6.4.2.4 and 6.4.3.4.

use handover_wire::nas::tft::*;
use handover_wire::naseps::esm_cause;
use handover_wire::{Field, gtpv2};

use crate::net::filter::PacketFilter;
use crate::trace::Direction;

/// The bearer that a TFT is for.
#[derive(Clone, Copy)]
pub(crate) enum TftTarget<'a> {
    NewBearer,
    /// With the packet filters that it has.
    Dedicated(&'a [TftFilter]),
    Default(&'a [TftFilter]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TftError {
    pub gtp_cause: u64,
    pub esm_cause: u64,
    /// Completes "The TFT …".
    pub why: &'static str,
}

const SEMANTIC_OPERATION: (u64, u64) = (
    gtpv2::cause::SEMANTIC_ERROR_IN_THE_TFT_OPERATION,
    esm_cause::SEMANTIC_ERROR_IN_THE_TFT_OPERATION,
);
const SYNTACTIC_OPERATION: (u64, u64) = (
    gtpv2::cause::SYNTACTIC_ERROR_IN_THE_TFT_OPERATION,
    esm_cause::SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION,
);
const SEMANTIC_FILTER: (u64, u64) =
    (gtpv2::cause::SEMANTIC_ERRORS_IN_PACKET_FILTER, esm_cause::SEMANTIC_ERRORS_IN_PACKET_FILTERS);
const SYNTACTIC_FILTER: (u64, u64) = (
    gtpv2::cause::SYNTACTIC_ERRORS_IN_PACKET_FILTER,
    esm_cause::SYNTACTICAL_ERRORS_IN_PACKET_FILTERS,
);

fn check(
    is_sound: bool,
    (gtp_cause, esm_cause): (u64, u64),
    why: &'static str,
) -> Result<(), TftError> {
    if is_sound { Ok(()) } else { Err(TftError { gtp_cause, esm_cause, why }) }
}

/// The packet filters that the bearer has once the operation in `tft` is carried out.
pub(crate) fn apply_tft(tft: &Field, target: TftTarget) -> Result<Vec<TftFilter>, TftError> {
    use tft_operation::*;
    let operation = tft.get(&TFT_OPERATION).unwrap_or(u64::MAX);
    let (given, deleted) = (TftFilter::read_all(tft), tft.values(&TFT_DELETED_FILTER));
    let (old, is_dedicated) = match target {
        TftTarget::NewBearer => {
            check(
                operation == CREATE,
                SEMANTIC_OPERATION,
                "of a new bearer is not a \"Create new TFT\"",
            )?;
            (&[][..], true)
        }
        TftTarget::Dedicated(old) => (old, true),
        TftTarget::Default(old) => (old, false),
    };
    check(operation <= NONE, SYNTACTIC_OPERATION, "has no known operation code")?;
    check(
        operation != DELETE || !is_dedicated,
        SEMANTIC_OPERATION,
        "of a dedicated bearer cannot be deleted",
    )?;
    let is_empty = given.is_empty() && deleted.is_empty();
    match operation {
        IGNORE => return Ok(old.to_vec()),
        DELETE | NONE => check(
            is_empty,
            SYNTACTIC_OPERATION,
            "lists packet filters that its operation has no use for",
        )?,
        _ => check(!is_empty, SYNTACTIC_OPERATION, "has an empty packet filter list")?,
    }
    let is_kept = |filter: &&TftFilter| {
        !matches!(operation, CREATE | DELETE)
            && !deleted.contains(&filter.id.into())
            && given.iter().all(|new| new.id != filter.id && new.precedence != filter.precedence)
    };
    let filters: Vec<TftFilter> = old.iter().filter(is_kept).chain(&given).copied().collect();
    check(
        !filters.is_empty() || !is_dedicated,
        SEMANTIC_OPERATION,
        "would leave a dedicated bearer without packet filters",
    )?;
    check(
        given.iter().all(can_match),
        SEMANTIC_FILTER,
        "has a packet filter that no packet can fit",
    )?;
    let has_uplink = filters.iter().any(|f| PacketFilter::from(f).applies_to(Direction::Uplink));
    check(
        has_uplink || !is_dedicated,
        SEMANTIC_FILTER,
        "would have no packet filter for the uplink",
    )?;
    let differ = |key: fn(&TftFilter) -> u8| {
        given.iter().all(|one| given.iter().filter(|other| key(other) == key(one)).count() == 1)
    };
    check(
        differ(|filter| filter.id),
        SYNTACTIC_FILTER,
        "has two packet filters with one identifier",
    )?;
    check(
        differ(|filter| filter.precedence),
        SYNTACTIC_FILTER,
        "has two packet filters with one precedence",
    )?;
    let is_known = |contents: &&Field| {
        contents.children.iter().all(|part| contents.def.member(part.def).is_some())
    };
    check(
        tft.all(&TFT_FILTER_CONTENTS).iter().all(is_known),
        SYNTACTIC_FILTER,
        "has a packet filter component of a reserved type",
    )?;
    Ok(filters)
}

fn can_match(filter: &TftFilter) -> bool {
    let FilterComponents { remote, local, remote_ports, local_ports, .. } = filter.components;
    [remote_ports, local_ports].into_iter().flatten().all(|(low, high)| low <= high)
        && remote.zip(local).is_none_or(|((far, _), (own, _))| far.is_ipv4() == own.is_ipv4())
}
