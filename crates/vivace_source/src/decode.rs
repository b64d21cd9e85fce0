//! The one place where bytes become text.

use std::{fs::File, io, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use crate::{Diagnostic, limits};

/// Reads and decodes a text file. A file that is not there has the code `ENOENT`.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Diagnostic> {
    let path = path.as_ref();
    let id = path.to_string_lossy();
    let mut file = File::open(path).map_err(|error| unreadable(&id, &error))?;
    let size = file.metadata().map_err(|error| unreadable(&id, &error))?.len();
    limits::check_size(&id, size)?;
    // A spare byte shows the end of the file without a second system call.
    let mut bytes = vec![0; size as usize + 1];
    let read = file.read(&mut bytes).map_err(|error| unreadable(&id, &error))?;
    bytes.truncate(read);
    if read as u64 != size {
        file.take(limits::MAX_FILE_SIZE).read_to_end(&mut bytes).map_err(|error| unreadable(&id, &error))?;
    }
    decode(&id, bytes)
}

/// Honours a byte-order mark, then UTF-8, then the charset that a style sheet or page declares.
pub fn decode(id: &str, mut bytes: Vec<u8>) -> Result<String, Diagnostic> {
    limits::check_size(id, bytes.len() as u64)?;
    match Encoding::for_bom(&bytes) {
        Some((encoding, length)) if encoding == UTF_8 => drop(bytes.drain(..length)),
        Some((encoding, length)) => return transcode(id, encoding, &bytes[length..]),
        None => match bytes[..] {
            [1..=127, 0, 1..=127, 0, ..] => return transcode(id, UTF_16LE, &bytes),
            [0, 1..=127, 0, 1..=127, ..] => return transcode(id, UTF_16BE, &bytes),
            _ => {}
        },
    }
    String::from_utf8(bytes).or_else(|error| match declared_charset(error.as_bytes()) {
        Some(encoding) => transcode(id, encoding, error.as_bytes()),
        None => Err(invalid_utf8(id, error.as_bytes(), error.utf8_error().valid_up_to())),
    })
}

fn transcode(id: &str, encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Diagnostic> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if !malformed {
        return Ok(text.into_owned());
    }
    Err(Diagnostic::error("INVALID_ENCODING", format!("The file is not valid {}", encoding.name()))
        .at(id, &text, text.find('\u{fffd}').unwrap_or(0) as u32)
        .with_help("Save it as UTF-8."))
}

/// Reads `@charset "x";` or `<meta charset=x>`, which browsers look for in the first kilobyte.
fn declared_charset(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes[..bytes.len().min(1024)].to_ascii_lowercase();
    let declaration = match head.strip_prefix(b"@charset") {
        Some(rest) => rest,
        None if head.trim_ascii_start().starts_with(b"<") => {
            let tags = &head[memmem::find(&head, b"<meta")?..];
            &tags[memmem::find(tags, b"charset")? + "charset".len()..]
        }
        None => return None,
    };
    let is_label = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_:.".contains(byte);
    let label = declaration.split(|byte| !is_label(byte)).find(|part| !part.is_empty())?;
    Encoding::for_label_no_replacement(label).filter(|encoding| encoding.output_encoding() != UTF_8)
}

#[cold]
fn invalid_utf8(id: &str, bytes: &[u8], offset: usize) -> Diagnostic {
    let message = format!("The file is not valid UTF-8: the byte 0x{:02X} starts no character", bytes[offset]);
    let help = if bytes.contains(&0) {
        "If it is a binary file, import it with `?url` or add it to `assetsInclude`."
    } else {
        "Save it as UTF-8. A style sheet or a page may declare its charset instead."
    };
    Diagnostic::error("INVALID_ENCODING", message)
        .at(id, &String::from_utf8_lossy(bytes), offset as u32)
        .with_help(help)
}

#[cold]
fn unreadable(id: &str, error: &io::Error) -> Diagnostic {
    let code = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidFilename => "ENOENT",
        io::ErrorKind::NotADirectory => "ENOTDIR",
        io::ErrorKind::IsADirectory => "EISDIR",
        io::ErrorKind::PermissionDenied => "EACCES",
        _ => "READ_ERROR",
    };
    Diagnostic::error(code, format!("Could not read {id}: {error}")).in_file(id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_text_as_editors_save_it() {
        let little: Vec<u8> = "\u{feff}a: 日".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "\u{feff}a: 日".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [&little[..], &little[2..], &big[..], &big[2..], "\u{feff}a: 日".as_bytes()] {
            assert_eq!(decode("a", bytes.to_vec()).unwrap(), "a: 日");
        }
    }

    #[test]
    fn follows_a_declared_charset() {
        assert!(decode("a.css", b"@charset \"latin1\"; /* \xfc */".to_vec()).unwrap().contains('ü'));
        assert!(decode("a.html", b"<META charset='shift_jis'>\x93\xfa".to_vec()).unwrap().ends_with('日'));
    }

    #[test]
    fn names_the_line_of_an_invalid_byte() {
        let error = decode("a.js", b"1\n'\xfc'".to_vec()).unwrap_err();
        assert_eq!((error.code.as_str(), error.loc.unwrap().line), ("INVALID_ENCODING", 2));
    }
}
