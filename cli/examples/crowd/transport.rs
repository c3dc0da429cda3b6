//! Exports joined into one capture: time and each SCTP association go on, and TCP connections are new.

use std::collections::BTreeMap;
use std::time::Duration;

use crc::{CRC_32_ISCSI, Crc};
use etherparse::{IpNumber, Ipv4Header, TcpHeader};
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionBlock;
use pcap_file::pcapng::{Block, PcapNgReader, PcapNgWriter};
use pcap_file::{DataLink, Endianness};

use crate::Result;

const FIRST_CLIENT_PORT: u16 = 49152;
static CASTAGNOLI: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);

pub struct Capture {
    writer: PcapNgWriter<Vec<u8>>,
    now: Option<Duration>,
    /// By an SCTP packet's ports and verification tag.
    next_tsn: BTreeMap<[u8; 8], u32>,
}

impl Capture {
    pub fn new() -> Result<Capture> {
        let mut writer = PcapNgWriter::with_endianness(Vec::new(), Endianness::Little)?;
        for link in [DataLink::RAW, DataLink::WIRESHARK_UPPER_PDU] {
            writer.write_pcapng_block(InterfaceDescriptionBlock::new(link, 0))?;
        }
        Ok(Capture { writer, now: None, next_tsn: BTreeMap::new() })
    }

    pub fn bytes(&self) -> &[u8] {
        self.writer.get_ref()
    }

    /// Adds an export's frames a millisecond apart, without their comments.
    pub fn append(&mut self, subscriber: u16, export: &[u8]) -> Result<()> {
        let mut reader = PcapNgReader::new(export)?;
        while let Some(block) = reader.next_block() {
            let (Block::EnhancedPacket(mut packet), _) = block? else { continue };
            let now = self.now.map_or(packet.timestamp, |now| now + Duration::from_millis(1));
            (packet.timestamp, packet.options, self.now) = (now, Vec::new(), Some(now));
            if let Ok((ip, _)) = Ipv4Header::from_slice(&packet.data) {
                let payload = &mut packet.data.to_mut()[ip.header_len()..];
                match ip.protocol {
                    IpNumber::SCTP => self.number_chunk(payload)?,
                    IpNumber::TCP => change_client_port(subscriber, &ip, payload)?,
                    _ => {}
                }
            }
            self.writer.write_pcapng_block(packet)?;
        }
        Ok(())
    }

    /// An export's packet has one DATA chunk, on one stream (RFC 9260 3.1, 3.3.1).
    fn number_chunk(&mut self, packet: &mut [u8]) -> Result<()> {
        let next = self.next_tsn.entry(packet[..8].try_into()?).or_default();
        packet[16..20].copy_from_slice(&next.to_be_bytes());
        packet[22..24].copy_from_slice(&(*next as u16).to_be_bytes());
        *next += 1;
        packet[8..12].fill(0);
        let checksum = CASTAGNOLI.checksum(packet);
        packet[8..12].copy_from_slice(&checksum.to_le_bytes());
        Ok(())
    }
}

fn change_client_port(subscriber: u16, ip: &Ipv4Header, segment: &mut [u8]) -> Result<()> {
    let (mut tcp, payload) = TcpHeader::from_slice(segment)?;
    for port in [&mut tcp.source_port, &mut tcp.destination_port] {
        if *port == FIRST_CLIENT_PORT {
            *port += subscriber % (u16::MAX - FIRST_CLIENT_PORT);
        }
    }
    tcp.checksum = tcp.calc_checksum_ipv4(ip, payload)?;
    segment[..tcp.header_len()].copy_from_slice(&tcp.to_bytes());
    Ok(())
}
