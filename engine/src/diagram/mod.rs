//! The one layout that feeds the screen, SVG and PNG.
