//! What the access nodes do alike on N2 and S1.
