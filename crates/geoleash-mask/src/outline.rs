//! The rings along the sides of the wet pixels, put together row by row.
//!
//! Only the *uprights* are stored: the sides at which water starts or ends within a row. They are numbered in reading
//! order, so an even one starts water and an odd one ends it. A ring runs down the even ones and up the odd ones.

/// The most sides of pixels between water and land in one image.
pub const SHORE: usize = 40_000_000;
const UNSEEN: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Outline {
    /// For each upright, its column and the next upright of its ring.
    columns: Vec<u32>,
    next: Vec<u32>,
    /// The number and the first upright of each row that has any, and of the rows after those.
    rows: Vec<(u32, u32)>,
}

impl Outline {
    /// Adds the uprights of a later row, and links them to those of the row above. Gives the sides that this adds.
    pub fn add_row(&mut self, row: u32, columns: &[u32]) -> usize {
        let mut sides = columns.len();
        if let Some(&(last, _)) = self.rows.last().filter(|last| last.0 + 1 < row) {
            sides += self.add_row(last + 1, &[]);
        }
        let (above, first) = (self.rows.last().map_or(0, |last| last.1 as usize), self.columns.len());
        self.rows.push((row, first as u32));
        self.columns.extend(columns);
        self.next.resize(self.columns.len(), UNSEEN);
        // Along the line between the rows, a level stretch of shore starts and ends in turn at the uprights of both.
        // Where two meet, the start of water comes first, so that pixels which share a corner are joined.
        let mut meeting: Vec<usize> = (above..self.columns.len()).collect();
        meeting.sort_by_key(|&i| (self.columns[i], i % 2));
        for &[i, j] in meeting.as_chunks().0 {
            let arrives = (i < first) == (i % 2 == 0);
            let (from, to) = if arrives { (i, j) } else { (j, i) };
            self.next[from] = to as u32;
            sides += (self.columns[j] - self.columns[i]) as usize;
        }
        sides
    }

    /// Calls `each` with the index of a body and the corners of one of its rings, a pixel's side apart. The outer ring
    /// comes first. With rows taken as y, water is on the right.
    pub fn trace(mut self, mut each: impl FnMut(usize, &[[u32; 2]])) {
        self.add_row(self.rows.last().map_or(0, |last| last.0 + 1), &[]);
        let (mut body_of, mut bodies, mut corners) = (vec![UNSEEN; self.columns.len()], 0, Vec::new());
        for first in 0..self.columns.len() {
            if body_of[first] != UNSEEN {
                continue;
            }
            // A new ring that ends water is an island in the body that started just before it.
            let body = if first % 2 == 0 { bodies } else { body_of[first - 1] };
            bodies = bodies.max(body + 1);
            let (row, _) = self.rows[self.rows.partition_point(|row| row.1 as usize <= first) - 1];
            let (mut at, mut y) = (first, row + first as u32 % 2);
            corners.clear();
            while body_of[at] == UNSEEN {
                body_of[at] = body;
                let (x, next) = (self.columns[at], self.next[at] as usize);
                corners.push([x, y]);
                y = if at % 2 == 0 { y + 1 } else { y - 1 };
                let to = self.columns[next];
                corners.extend((x..to).chain((to + 1..=x).rev()).map(|x| [x, y]));
                at = next;
            }
            each(body as usize, &corners);
        }
    }
}
