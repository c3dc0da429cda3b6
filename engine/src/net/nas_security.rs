//! NAS security contexts, as the UE, the AMF and the MME each keep one.
