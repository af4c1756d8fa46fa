//! Copies screens, which are some kilobytes long.

/// Above 2 KiB glibc copies with `rep movsb`, which takes several times as long on AMD's Zen.
const PIECE_BYTES: usize = 2048;

/// Makes `target` equal to `source`, and keeps its memory.
pub fn copy_over<T: Copy>(target: &mut Vec<T>, source: &[T]) {
    target.clear();
    target.reserve_exact(source.len());
    for piece in source.chunks(PIECE_BYTES / size_of::<T>()) {
        target.extend_from_slice(piece);
    }
}
