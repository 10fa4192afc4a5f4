//! Makes TIFFs, tag by tag.

use std::collections::BTreeMap;
use std::io::Write;

use fax::{Color, VecWriter};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

pub const GROUP_4: u16 = 4;
pub const LZW: u16 = 5;
pub const DEFLATE: u16 = 8;
pub const ZSTD: u16 = 50000;

/// One image of one band, or of several whose samples are given in turn.
#[derive(Clone)]
pub struct Tiff {
    size: [usize; 2],
    /// Each tag's type, its count and its bytes.
    tags: BTreeMap<u16, (u16, usize, Vec<u8>)>,
    blocks: Vec<Vec<u8>>,
}

impl Tiff {
    /// In one strip, with the bytes of each pixel.
    pub fn new<const N: usize>(size: [usize; 2], pixel: impl Fn(usize, usize) -> [u8; N]) -> Self {
        let strip = (0..size[0] * size[1]).flat_map(|i| pixel(i % size[0], i / size[0])).collect();
        let tiff = Self { size, tags: BTreeMap::new(), blocks: vec![strip] };
        tiff.shorts(256, &[size[0] as u16])
            .shorts(257, &[size[1] as u16])
            .shorts(258, &[8 * N as u16])
            .shorts(262, &[1])
    }

    /// With one bit for a pixel.
    pub fn bits(size: [usize; 2], is_set: impl Fn(usize, usize) -> bool) -> Self {
        let byte = |x: usize, y| [(0..8).fold(0, |byte, bit| byte << 1 | u8::from(is_set(8 * x + bit, y)))];
        Self { size, ..Self::new([size[0].div_ceil(8), size[1]], byte) }
            .shorts(256, &[size[0] as u16])
            .shorts(258, &[1])
    }

    pub fn shorts(mut self, tag: u16, values: &[u16]) -> Self {
        self.tags.insert(tag, (3, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect()));
        self
    }

    pub fn doubles(mut self, tag: u16, values: &[f64]) -> Self {
        self.tags.insert(tag, (12, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect()));
        self
    }

    pub fn text(mut self, tag: u16, text: &str) -> Self {
        self.tags.insert(tag, (2, text.len() + 1, format!("{text}\0").into()));
        self
    }

    /// With pixels of 10 m from (500000, 5000000) on, in the zone 32 of UTM.
    pub fn placed(self) -> Self {
        let placed = self.doubles(33550, &[10.0, 10.0, 0.0]).doubles(33922, &[0.0, 0.0, 0.0, 5e5, 5e6, 0.0]);
        placed.keys(&[(1024, 1), (3072, 32632)], &[])
    }

    pub fn keys(self, codes: &[(u16, u16)], numbers: &[(u16, f64)]) -> Self {
        let mut keys = vec![[1, 1, 0, (codes.len() + numbers.len()) as u16]];
        keys.extend(codes.iter().map(|&(key, code)| [key, 0, 1, code]));
        keys.extend(numbers.iter().zip(0..).map(|(&(key, _), i)| [key, 34736, 1, i]));
        keys.sort();
        self.shorts(34735, &keys.concat()).doubles(34736, &Vec::from_iter(numbers.iter().map(|it| it.1)))
    }

    /// Cuts a strip of whole bytes into squares.
    pub fn tiled(mut self, side: usize) -> Self {
        let ([width, height], strip) = (self.size, self.blocks.remove(0));
        let bytes = strip.len() / (width * height);
        for (top, left) in (0..height).step_by(side).flat_map(|y| (0..width).step_by(side).map(move |x| (y, x))) {
            let pixel = |x: usize, y: usize| &strip[(y.min(height - 1) * width + x.min(width - 1)) * bytes..][..bytes];
            self.blocks.push((0..side * side).flat_map(|i| pixel(left + i % side, top + i / side)).copied().collect());
        }
        self.shorts(322, &[side as u16]).shorts(323, &[side as u16])
    }

    pub fn striped(mut self, rows: usize) -> Self {
        let strip = self.blocks.remove(0);
        self.blocks.extend(strip.chunks(strip.len() / self.size[1] * rows).map(<[u8]>::to_vec));
        self.shorts(278, &[rows as u16])
    }

    pub fn without_block(mut self, index: usize) -> Self {
        self.blocks[index].clear();
        self
    }

    pub fn packed(mut self, method: u16) -> Self {
        for block in &mut self.blocks {
            *block = match method {
                GROUP_4 => {
                    let mut encoder = fax::encoder::Encoder::new(VecWriter::new());
                    for row in block.chunks(self.size[0].div_ceil(8)) {
                        let colour = |x: usize| [Color::White, Color::Black][usize::from(row[x / 8] << (x % 8) >> 7)];
                        encoder.encode_line((0..self.size[0]).map(colour), self.size[0] as u32).unwrap();
                    }
                    encoder.finish().unwrap().finish()
                }
                LZW => weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(block).unwrap(),
                DEFLATE => {
                    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
                    encoder.write_all(block).unwrap();
                    encoder.finish().unwrap()
                }
                ZSTD => compress_to_vec(&block[..], CompressionLevel::Fastest),
                _ => panic!("the method {method}"),
            };
        }
        self.shorts(259, &[method])
    }

    pub fn lowest_bit_first(mut self) -> Self {
        self.blocks.iter_mut().flatten().for_each(|byte| *byte = byte.reverse_bits());
        self.shorts(266, &[2])
    }

    pub fn file(self) -> Vec<u8> {
        file_of([self])
    }
}

/// A file with these images, each before its directory.
pub fn file_of(images: impl IntoIterator<Item = Tiff>) -> Vec<u8> {
    let (mut file, mut link) = (b"II*\0\0\0\0\0".to_vec(), 4);
    let long = |number: usize| (number as u32).to_le_bytes();
    for Tiff { mut tags, blocks, .. } in images {
        let (mut offsets, mut sizes) = (Vec::new(), Vec::new());
        for block in &blocks {
            offsets.extend(long(file.len()));
            sizes.extend(long(block.len()));
            file.extend(block);
        }
        let lists = if tags.contains_key(&322) { [324, 325] } else { [273, 279] };
        tags.extend([(lists[0], (4, blocks.len(), offsets)), (lists[1], (4, blocks.len(), sizes))]);
        let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
        for (tag, (kind, count, mut bytes)) in tags {
            if bytes.len() > 4 {
                let offset = long(file.len());
                file.append(&mut bytes);
                bytes.extend(offset);
            }
            bytes.resize(4, 0);
            directory.extend([&tag.to_le_bytes()[..], &kind.to_le_bytes(), &long(count), &bytes].concat());
        }
        let offset = long(file.len());
        file[link..][..4].copy_from_slice(&offset);
        file.extend(directory);
        link = file.len();
        file.extend([0; 4]);
    }
    file
}
