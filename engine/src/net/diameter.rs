//! What the Diameter nodes do alike.
