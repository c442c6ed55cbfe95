//! From the bytes of a BSD and a BSA to marks, to pels, and to what an outside decoder reads.
//!
//! Table and figure numbers refer to the BCOCA Reference, AFPC-0005-11.

mod color;
mod devices;
mod field_reports;
mod fonts;
mod generator;
mod gs1;
mod hri;
mod lenient;
mod ornaments;
mod pels;
mod postal;
mod private;
mod qr_image;
mod retail;
mod scan_linear;
mod scan_matrix;
mod sizes;
