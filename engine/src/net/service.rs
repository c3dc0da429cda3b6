//! What the nodes on the service-based interface do alike.
