//! What the GTPv2-C nodes do alike.
