//! Rebuilds the synthetic captures in `samples/`: `cargo run --example make_samples`.

#[path = "../tests/wire/mod.rs"]
mod wire;

fn main() -> std::io::Result<()> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    wire::samples::captures()
        .into_iter()
        .try_for_each(|(name, capture)| std::fs::write(folder.join(name), capture))
}
