//! Packet filters, in the forms that PCC rules, PDRs, TFTs and QoS rules give them.
