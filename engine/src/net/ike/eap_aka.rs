//! The MAC of the EAP-AKA packets that the UE and the AAA exchange through IKE_AUTH (RFC 4187 10.15).

use handover_wire::Message;
use handover_wire::eap::{AT_MAC, EAP, mac_octets};

use crate::crypto::eap_aka::Keys;
use crate::sim::{Context, Node};

pub(crate) fn seal<N: Node>(ctx: &mut Context<N>, packet: &Message, keys: Keys) -> Vec<u8> {
    ctx.seal(packet, &AT_MAC, move |bytes| _ = write_mac(bytes, &keys))
}

pub(crate) fn has_valid_mac(bytes: &[u8], keys: &Keys) -> bool {
    let mut expected = bytes.to_vec();
    write_mac(&mut expected, keys).is_some() && expected == bytes
}

fn write_mac(bytes: &mut [u8], keys: &Keys) -> Option<()> {
    let octets = mac_octets(&EAP.decode(bytes))?;
    bytes.get_mut(octets.clone())?.fill(0);
    let mac = keys.mac(bytes);
    *bytes.get_mut(octets)?.first_chunk_mut()? = mac;
    Some(())
}
