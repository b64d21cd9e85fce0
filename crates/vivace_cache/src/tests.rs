use super::*;

struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        Self(std::env::temp_dir().join(format!("vivace-cache-{name}-{}", std::process::id())))
    }

    fn open(&self) -> Cache {
        Cache::open(&self.0, "engine", false)
    }

    fn files(&self) -> Vec<PathBuf> {
        fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().path()).collect()
    }

    fn store(&self, numbers: std::ops::Range<u32>) {
        let cache = self.open();
        numbers.for_each(|number| cache.put(Key::of(&number), &value(number)));
        cache.commit(true).unwrap();
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn value(number: u32) -> String {
    format!("value {number}")
}

fn read(cache: &Cache, number: u32) -> Option<String> {
    cache.get(Key::of(&number))
}

#[test]
fn any_flipped_bit_or_cut_is_a_miss_and_never_a_wrong_value() {
    let folder = Folder::new("damage");
    folder.store(0..3);
    let file = folder.files().remove(0);
    let whole = fs::read(&file).unwrap();
    let cuts = (0..whole.len()).map(|length| whole[..length].to_vec());
    let flips = (0..whole.len() * 8).map(|bit| {
        let mut bytes = whole.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for damaged in cuts.chain(flips) {
        fs::write(&file, damaged).unwrap();
        let cache = folder.open();
        let found: Vec<_> = (0..3).filter_map(|number| Some((number, read(&cache, number)?))).collect();
        assert!(found.len() < 3);
        assert!(found.iter().all(|(number, text)| *text == value(*number)));
    }
}

#[test]
fn another_engine_sees_nothing_and_clears_the_folder() {
    let folder = Folder::new("engine");
    folder.store(0..1);
    let other = Cache::open(&folder.0, "other", false);
    assert_eq!(read(&other, 0), None);
    other.commit(true).unwrap();
    assert!(folder.files().is_empty());
}

#[test]
fn small_segments_are_joined_without_loss() {
    let folder = Folder::new("join");
    (0..60).for_each(|number| folder.store(number..number + 1));
    assert!(folder.files().len() <= MAX_SEGMENTS);
    let cache = folder.open();
    assert!((0..60).all(|number| read(&cache, number) == Some(value(number))));
}

#[test]
fn unused_entries_go_once_they_outweigh_the_allowance() {
    let folder = Folder::new("cap");
    let cache = folder.open();
    cache.put(Key::of(&0u32), &value(0));
    cache.put_bytes(Key::of(&"large"), &vec![1; SPARE_BYTES as usize + 1]);
    cache.commit(true).unwrap();

    let (user, bystander) = (folder.open(), folder.open());
    assert_eq!(read(&user, 0), Some(value(0)));
    user.commit(true).unwrap();
    assert_eq!(folder.open().get_bytes(Key::of(&"large")), None);
    assert_eq!(read(&folder.open(), 0), Some(value(0)));
    assert_eq!(read(&bystander, 0), Some(value(0)));
}
