//! The IKE SA that the UE, the N3IWF and the ePDG each keep an end of.
