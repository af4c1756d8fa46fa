//! What an export calls its inputs. It is for other people, so it has no more folders than it takes to
//! tell two inputs apart.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use crate::base::paths::is_standard_stream;
use crate::base::printable::printable;
use crate::base::{FileName, PacketId};

#[derive(Clone, Default)]
pub struct SharedNames {
    /// In the order of the inputs.
    names: Arc<[String]>,
    places: Arc<HashMap<FileName, usize>>,
}

impl SharedNames {
    pub fn new(paths: &[PathBuf]) -> SharedNames {
        // For each last part, the folder that all paths with that part are in.
        let mut folders: HashMap<_, &Path> = HashMap::default();
        for path in paths {
            let parent = path.parent().unwrap_or(Path::new(""));
            let folder = folders.entry(path.file_name()).or_insert(parent);
            let common = folder.ancestors().find(|folder| path.starts_with(folder));
            *folder = common.unwrap_or(Path::new(""));
        }
        let name_of = |path: &PathBuf| match path.strip_prefix(folders[&path.file_name()]) {
            _ if is_standard_stream(path) => "standard input".into(),
            rest => printable(&rest.unwrap_or(path).to_string_lossy()).into(),
        };
        let places = paths.iter().map(|path| FileName::new(path)).zip(0..);
        SharedNames {
            names: paths.iter().map(name_of).collect(),
            places: Arc::new(places.collect()),
        }
    }

    /// `None` for an interface.
    pub fn of_input(&self, place: usize) -> Option<&str> {
        self.names.get(place).map(String::as_str)
    }

    /// Of a file that is one of several inputs, or that a trace has named.
    pub fn of_file(&self, file: FileName) -> String {
        match self.places.get(&file) {
            Some(&place) => self.names[place].clone(),
            None => file.without_folders(),
        }
    }

    /// As it stands after the word "packet", with its file even if that is the only one.
    pub fn of_packet(&self, packet: PacketId) -> String {
        let of_own = packet.file.map(|file| self.of_file(file));
        match of_own.as_deref().or(self.of_input(0)) {
            Some(name) => format!("{} of {name}", packet.number),
            None => packet.number.to_string(),
        }
    }
}

#[cfg(test)]
#[test]
fn a_name_has_folders_only_where_another_is_the_same() {
    let paths = [
        "/case/mon/a.pcap",
        "/case/tue/a.pcap",
        "/case/tue/b.pcap",
        "c.pcap",
    ];
    let names = SharedNames::new(&paths.map(PathBuf::from));
    assert_eq!(
        *names.names,
        ["mon/a.pcap", "tue/a.pcap", "b.pcap", "c.pcap"]
    );
}
