//! The `mappings` field.

use super::Mapping;

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const INVALID: u8 = u8::MAX;
const DIGITS: [u8; 256] = {
    let mut digits = [INVALID; 256];
    let mut index = 0;
    while index < ALPHABET.len() {
        digits[ALPHABET[index] as usize] = index as u8;
        index += 1;
    }
    digits
};
/// Five fields of seven digits, and a comma.
const LONGEST_SEGMENT: usize = 36;

/// Appends sorted mappings to `output`.
pub fn encode_mappings(mappings: &[Mapping], output: &mut String) {
    // SAFETY: only ASCII is appended.
    let bytes = unsafe { output.as_mut_vec() };
    bytes.reserve(mappings.len() * 6);
    let mut last = Mapping { line: 0, column: 0, source: 0, source_line: 0, source_column: 0, name: 0 };
    for (index, mapping) in mappings.iter().enumerate() {
        let mut segment = [b','; LONGEST_SEGMENT];
        let mut length = usize::from(index > 0);
        if mapping.line > last.line {
            bytes.resize(bytes.len() + (mapping.line - last.line) as usize, b';');
            (last.line, last.column, length) = (mapping.line, 0, 0);
        }
        let mut field = |value: u32, previous: &mut u32| {
            let delta = i64::from(value) - i64::from(std::mem::replace(previous, value));
            let mut rest = (delta.unsigned_abs() << 1) | u64::from(delta < 0);
            while rest >= 32 {
                segment[length] = ALPHABET[(rest & 31) as usize | 32];
                length += 1;
                rest >>= 5;
            }
            segment[length] = ALPHABET[rest as usize];
            length += 1;
        };
        field(mapping.column, &mut last.column);
        if mapping.source != Mapping::NONE {
            field(mapping.source, &mut last.source);
            field(mapping.source_line, &mut last.source_line);
            field(mapping.source_column, &mut last.source_column);
            if mapping.name != Mapping::NONE {
                field(mapping.name, &mut last.name);
            }
        }
        // A copy of fixed size is a few instructions, where one of variable size is a call.
        let end = bytes.len() + length;
        bytes.extend_from_slice(&segment);
        bytes.truncate(end);
    }
}

/// Packages ship faulty maps, so an index past `sources` or `names` only loses that part of its mapping.
pub fn decode_mappings(text: &str, sources: usize, names: usize) -> Result<Vec<Mapping>, String> {
    let mut mappings = Vec::with_capacity(text.len() / 5);
    let mut fields = [0_i64; 5];
    let index_below =
        |value: i64, count: usize| if (0..count as i64).contains(&value) { value as u32 } else { Mapping::NONE };
    let position = |value: i64| value.clamp(0, i64::from(i32::MAX)) as u32;
    for (line, segments) in (0..).zip(text.as_bytes().split(|&byte| byte == b';')) {
        fields[0] = 0;
        for segment in segments.split(|&byte| byte == b',').filter(|segment| !segment.is_empty()) {
            let count = add_deltas(segment, &mut fields)
                .ok_or_else(|| format!("its mappings for line {} are not valid", line + 1))?;
            let source = if count >= 4 { index_below(fields[1], sources) } else { Mapping::NONE };
            mappings.push(Mapping {
                line,
                column: position(fields[0]),
                source,
                source_line: position(fields[2]),
                source_column: position(fields[3]),
                name: if count == 5 { index_below(fields[4], names) } else { Mapping::NONE },
            });
        }
    }
    if !mappings.is_sorted_by_key(|mapping| (mapping.line, mapping.column)) {
        mappings.sort_by_key(|mapping| (mapping.line, mapping.column));
    }
    Ok(mappings)
}

/// Returns how many fields the segment has.
fn add_deltas(segment: &[u8], fields: &mut [i64; 5]) -> Option<usize> {
    let (mut count, mut value, mut shift) = (0, 0_i64, 0);
    for &byte in segment {
        let digit = DIGITS[byte as usize];
        if digit == INVALID || shift > 30 {
            return None;
        }
        value |= i64::from(digit & 31) << shift;
        shift += 5;
        if digit & 32 == 0 {
            *fields.get_mut(count)? += if value & 1 == 1 { -(value >> 1) } else { value >> 1 };
            (count, value, shift) = (count + 1, 0, 0);
        }
    }
    (shift == 0).then_some(count)
}
