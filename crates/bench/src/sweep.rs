//! A results file together with those of its shards.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::{Error, at};
use crate::lock::Lock;
use crate::mixing::Mixing;
use crate::plan::Round;
use crate::record::Key;
use crate::results::save_records;
use crate::{Record, Shard, load_records};

/// All runs so far, each once.
pub(crate) struct Sweep {
    pub records: Vec<Record>,
    /// How many second measurements of a run were left out.
    pub repeats: usize,
    pub shard_files: Vec<PathBuf>,
}

impl Sweep {
    /// Reads the files, and refuses runs that don't fit each other or the rounds.
    ///
    /// Of a run that was made twice, the one in `results` counts, or else that of the first file.
    pub(crate) fn read(results: &Path, mut mixing: Mixing<'_>) -> Result<Self, Error> {
        let shard_files = shard_files(results)?;
        let merged = results.try_exists().map_err(at(results))?.then_some(results);
        let mut all = Vec::new();
        for file in merged.into_iter().chain(shard_files.iter().map(PathBuf::as_path)) {
            let records = load_records(file)?;
            records.iter().try_for_each(|record| mixing.admit(record, file))?;
            all.extend(records);
        }
        let (mut firsts, mut is_first, mut repeats) = (HashMap::new(), Vec::new(), 0);
        for record in &all {
            let first = *firsts.entry(record.key()).or_insert(record);
            is_first.push(std::ptr::eq(first, record));
            // An equal record is the same measurement, merged before.
            repeats += usize::from(first != record);
        }
        let records = all.into_iter().zip(is_first).filter_map(|(run, kept)| kept.then_some(run));
        Ok(Self { records: records.collect(), repeats, shard_files })
    }

    pub(crate) fn done(&self) -> HashSet<Key<'_>> {
        self.records.iter().map(Record::key).collect()
    }

    /// Writes the shards' runs to `results` in the order of one process, on which a report's
    /// baseline and intervals depend. The caller holds the lock.
    pub(crate) fn save(&mut self, results: &Path, rounds: &[Round<'_>]) -> Result<(), Error> {
        if self.shard_files.is_empty() {
            return Ok(());
        }
        let places: HashMap<_, _> = rounds.iter().flat_map(|it| it.runs(None)).zip(0..).collect();
        self.records.sort_by_cached_key(|run| places.get(&run.key()).copied().unwrap_or(u64::MAX));
        save_records(results, &self.records)
    }

    /// What a user should know of the runs that were left out, if any were.
    pub(crate) fn notice(&self) -> Option<String> {
        let repeats = self.repeats;
        (repeats > 0).then(|| format!("{repeats} runs were made twice. Each counts once."))
    }
}

/// The results files of the shards, of any count.
pub(crate) fn shard_files(results: &Path) -> Result<Vec<PathBuf>, Error> {
    let folder = Shard::folder(results);
    let entries = match fs::read_dir(&folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(at(&folder))?,
    };
    let files: Result<Vec<_>, _> = entries.map(|entry| entry.map(|entry| entry.path())).collect();
    let mut files = files.map_err(at(&folder))?;
    // Copying tools leave hidden files, such as `._1-of-2.jsonl`.
    let is_hidden = |file: &Path| {
        file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    files.retain(|file| file.extension().is_some_and(|end| end == "jsonl") && !is_hidden(file));
    files.sort();
    Ok(files)
}

/// Takes the lock on `results`, unless it or one of its shards is being written.
pub(crate) fn lock_idle(results: &Path) -> Result<Lock, Error> {
    let lock = Lock::take(results)?;
    shard_files(results)?.iter().try_for_each(|file| Lock::take(file).map(drop))?;
    Ok(lock)
}

/// Moves the results and their shards to numbered names, and returns those. The caller holds the
/// lock.
pub(crate) fn set_aside(results: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut copies = (1..u32::MAX).map(|n| results.with_extension(format!("{n}.jsonl")));
    let is_free = |copy: &PathBuf| !copy.exists() && !Shard::folder(copy).exists();
    let copy = copies.find(is_free).ok_or_else(|| at(results)(ErrorKind::AlreadyExists.into()))?;
    let mut moves = Vec::new();
    if !shard_files(results)?.is_empty() {
        moves.push((Shard::folder(results), Shard::folder(&copy)));
    }
    if fs::metadata(results).is_ok_and(|file| file.len() > 0) {
        moves.push((results.into(), copy));
    }
    moves
        .into_iter()
        .map(|(from, to)| fs::rename(&from, &to).map_err(at(&from)).map(|()| to))
        .collect()
}
