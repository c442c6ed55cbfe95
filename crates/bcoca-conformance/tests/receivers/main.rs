//! `verify`, `judge` and `drive`, as a user meets them.

mod drive;
mod files;
mod judge;
mod latitude;
mod planted;
mod rates;
mod samples;
mod silence;
mod support;
mod zint;
