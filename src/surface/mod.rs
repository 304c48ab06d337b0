//! One model of what a binary offers, whichever system spells it. It knows no file format.

pub mod declared;
