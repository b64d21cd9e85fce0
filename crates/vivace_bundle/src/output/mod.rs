//! Turns rendered chunks into named files.
