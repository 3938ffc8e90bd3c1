//! The hash function behind Scheme's tables.
//!
//! It gives what `rustc-hash` gives on a 64-bit machine. That crate uses another function on a
//! 32-bit one, where a program would then see a table's entries in another order.

use std::hash::Hasher;

#[derive(Default)]
pub(crate) struct WideHasher(u64);

impl Hasher for WideHasher {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = self.0.wrapping_add(word).wrapping_mul(0xF135_7AEA_2E62_A9C5);
    }

    #[inline]
    fn write_u8(&mut self, byte: u8) {
        self.write_u64(byte.into());
    }

    #[inline]
    fn write_usize(&mut self, size: usize) {
        self.write_u64(size as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        let (length, mut state) = (bytes.len(), [0x243F_6A88_85A3_08D3, 0x1319_8A2E_0370_7344]);
        // The last block is left for the ending, even if it is whole.
        for block in bytes[..length.saturating_sub(1)].as_chunks::<16>().0 {
            let [low, high] = [0, 8].map(|at| number::<8>(&block[at..]));
            state = [state[1], fold(state[0] ^ low, 0xA409_3822_299F_31D0 ^ high)];
        }
        let ending = match length {
            0 => [0, 0],
            1..4 => [number::<1>(bytes), number::<2>(&[bytes[length / 2], bytes[length - 1]])],
            4..8 => [0, length - 4].map(|at| number::<4>(&bytes[at..])),
            _ => [length.saturating_sub(16), length - 8].map(|at| number::<8>(&bytes[at..])),
        };
        self.write_u64(fold(state[0] ^ ending[0], state[1] ^ ending[1]) ^ length as u64);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}

/// The first `N` bytes, least significant first.
#[inline]
fn number<const N: usize>(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[..N].copy_from_slice(&bytes[..N]);
    u64::from_le_bytes(word)
}

/// Both halves of the full product, combined.
#[inline]
fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}
