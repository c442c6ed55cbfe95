//! The whole replies of a printer that prints nothing but bar codes ("Sense Type and Model", "XOH
//! Obtain Printer Characteristics"). The tests tie each claim here to what the receiver does.

use bcoca_core::{Device, Feature};

use super::capabilities::{
    ALL_UNITS, DEVICE_RESOLUTIONS, FIRST_LEVEL, opc_fields, push_words, stm_vectors,
};
use super::handling::COLOR_FIDELITY;
use super::medium::Medium;
use super::resources::{ACTIVATIONS, Kind};
use crate::limits::INCLUDE_DEPTH;

pub(super) fn type_and_model(device: &Device) -> Vec<u8> {
    /// X'FF', device type X'BC0C', model 1 and two reserved bytes.
    const IDENTITY: [u8; 6] = [0xFF, 0xBC, 0x0C, 0x01, 0x00, 0x00];
    const DEVICE_CONTROL: &[u16] = &[
        0xC4C3,
        FIRST_LEVEL,
        0x6001, // copies and copy subgroups
        0x6004, // LCCs of any length
        0x6005, // all font local IDs
        0x6007, // short LPDs
        0x6008, // all LPP offsets
        0x6009, // empty LFEs
        0x6101, // explicit page placement and orientation
        0x6201, // object area coloring
        0x702E, // Activate Resource
        0x7034, // Presentation Fidelity Control
        0x70CE, // Define User Area, and secure overlays
        0x80F2, // Discard Buffered Data
        0x80F4, // Request Resource List
        0x80F5, // Discard Unstacked Pages
        0x80F6, // Exception-Handling Control
        0x9001, // Print Buffered Data
        0x9005, // Erase Residual Print Data
        0x900D, // Stack Received Pages
        0x9013, // Eject to Front Facing
        0x9016, // Set Media Origin
        0x9017, // Set Media Size
        0x90F3, // Obtain Printer Characteristics
        0x90F5, // Page Counters Control
        0xF003, // long replies
        0xF201, // a NACK for an activation that fails
        0xF401, // resource queries of several entries
        0xF604, // page continuation actions
        0xF804, // up to 4 pages on a side, also in duplex
    ];
    const SENSE_FORMAT_1: u16 = 0xFF01;
    // 32,511 of each, and overlays that nest and turn.
    const OVERLAYS: [u16; 5] = [0xD6D3, FIRST_LEVEL, 0x1102, 0x1500 | INCLUDE_DEPTH as u16, 0xA004];
    const PAGE_SEGMENTS: [u16; 3] = [0xD7E2, FIRST_LEVEL, 0x1101];
    let mut reply = IDENTITY.to_vec();
    let units = device.supports(Feature::AllUnits).then_some(ALL_UNITS);
    push_words(&mut reply, &[DEVICE_CONTROL, units.as_slice(), &[SENSE_FORMAT_1]]);
    reply.extend(stm_vectors(device));
    push_words(&mut reply, &[&OVERLAYS]);
    push_words(&mut reply, &[&PAGE_SEGMENTS]);
    reply
}

/// The IDs of self-defining fields (Table 33).
mod field {
    pub(super) const PRINTABLE_AREA: u16 = 0x0001;
    pub(super) const INSTALLED_FEATURES: u16 = 0x0006;
    pub(super) const AVAILABLE_FEATURES: u16 = 0x0007;
    pub(super) const RESOURCE_QUERIES: u16 = 0x000A;
    pub(super) const ACTIVATIONS: u16 = 0x000B;
    pub(super) const FIDELITY_TRIPLETS: u8 = 0x16;
}

pub(super) fn characteristics(device: &Device, medium: &Medium) -> Vec<u8> {
    /// Media source 0, and 14,400 units in ten inches.
    const SOURCE_AND_UNITS: [u16; 3] = [0, 0, 14400];
    const DUPLEX_CUT_SHEET_AVAILABLE: u16 = 0xD000;
    const DUPLEX_AND_CUT_SHEET_OUTPUT: [u16; 2] = [0x0100, 0x0300];
    const ALL_RESOURCES: u16 = 0xFF00;
    let size = medium.reported().map(|inches| ((inches * 1440.0).round() as u16).clamp(1, 0x7FFF));
    let mut reply = Vec::new();
    let (corner, extents) = ([0, 0], medium.turned(size));
    let flags = [DUPLEX_CUT_SHEET_AVAILABLE];
    let area = [&[field::PRINTABLE_AREA][..], &SOURCE_AND_UNITS, &size, &corner, &extents, &flags];
    push_words(&mut reply, &area);
    push_words(&mut reply, &[&[field::INSTALLED_FEATURES], &DUPLEX_AND_CUT_SHEET_OUTPUT]);
    push_words(&mut reply, &[&[field::AVAILABLE_FEATURES], &DUPLEX_AND_CUT_SHEET_OUTPUT]);
    let pair = |(kind, format): (Kind, u8)| u16::from_be_bytes([kind as u8, format]);
    let by_host_id = Kind::ALL.map(|kind| pair((kind, 0)));
    push_words(&mut reply, &[&[field::RESOURCE_QUERIES], &by_host_id, &[ALL_RESOURCES]]);
    push_words(&mut reply, &[&[field::ACTIVATIONS], &ACTIVATIONS.map(pair)]);
    reply.extend([0, 5, 0, field::FIDELITY_TRIPLETS, COLOR_FIDELITY]);
    if let Some(pels) = device.resolution() {
        push_words(&mut reply, &[&[DEVICE_RESOLUTIONS], &[pels; 4]]);
    }
    reply.extend(opc_fields(device));
    reply
}
