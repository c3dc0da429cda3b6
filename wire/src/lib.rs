//! Bytes to field trees and back.
