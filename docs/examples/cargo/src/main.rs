//! Finds the pitch of a tone with a generated transform.
use std::f32::consts::TAU;

mod spectrum {
    include!(concat!(env!("OUT_DIR"), "/spectrum.rs"));
}

fn main() {
    let mut x = [0.0; spectrum::RFFT_LENGTH];
    for (n, sample) in x[..64].iter_mut().enumerate() {
        *sample = (TAU * 5.0 * n as f32 / 64.0).cos();
    }

    spectrum::rfft(&mut x);

    let magnitudes = x.chunks(2).map(|bin| bin[0].hypot(bin[1])).enumerate();
    let (peak, magnitude) = magnitudes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    println!("bin {peak} has magnitude {magnitude:.1}");
}
