/// A 64-bit FNV-1a hash of numbers and names, the same on every platform and in every release.
///
/// It tells honest mistakes apart. It is no defence against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Default for Fingerprint {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fingerprint {
    /// Adds a count or an index.
    pub fn count(&mut self, count: usize) {
        self.bytes(&(count as u64).to_le_bytes());
    }

    /// Adds numbers, rounded to 2⁻³⁰, since platforms differ in the last bits of a sine.
    pub fn numbers(&mut self, numbers: &[f64]) {
        for number in numbers {
            // Adding zero makes one value of -0 and 0.
            self.bytes(&((number * f64::from(1 << 30)).round() + 0.0).to_le_bytes());
        }
    }

    /// Adds a name.
    pub fn text(&mut self, text: &str) {
        self.count(text.len());
        self.bytes(text.as_bytes());
    }

    /// The hash of all that was added.
    #[must_use]
    pub fn value(self) -> u64 {
        self.0
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }
}
