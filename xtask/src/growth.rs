//! `cargo xtask growth`: how the time of the paper's algorithms grows, as ratios within one run.

use std::cell::Cell;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cpu_time::ProcessTime;
use geoleash::frechet::approx::{self, Totals};
use geoleash::poly::Outline;
use geoleash::sep1d::{self, FreeSpace};
use geoleash::{Method, Pair, convex};
use geoleash_shapes::{Convex, Large, Separated, Shape};

use crate::pairs;

#[derive(clap::Args)]
pub struct Options {
    #[command(subcommand)]
    part: Part,
    /// Take the time on the clock with all cores, instead of the processor time of one thread
    #[arg(long, global = true)]
    wall: bool,
    /// Only the rows whose name contains this
    #[arg(long, global = true, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
}

#[derive(clap::Subcommand)]
enum Part {
    /// The one-dimensional and convex algorithms, from 10,000 to 1,000,000 vertices
    Linear,
    /// The approximation on every large family, from 10,000 to 100,000 vertices a side
    Approx,
    /// The decisions and anchors of the approximation on every large family, from ε = 1 to 0.001
    Epsilon,
    /// The approximation beside the exact method, on a folder's pairs of over 5,000 vertices
    Versus { dir: PathBuf },
}

pub fn run(options: &Options) -> Result<()> {
    let mut table = Table { options, rows: 0, excesses: 0 };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(usize::from(!options.wall)).build()?;
    pool.install(|| match &options.part {
        Part::Linear => linear(&mut table),
        Part::Approx => approx(&mut table),
        Part::Epsilon => epsilon(&mut table),
        Part::Versus { dir } => versus(&mut table, dir),
    })?;
    ensure!(table.rows > 0, "there was nothing to time");
    ensure!(table.excesses == 0, "{} of {} rows are over their limit", table.excesses, table.rows);
    Ok(())
}

fn linear(table: &mut Table) -> Result<()> {
    const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
    head(&["ns a vertex", "10⁴", "10⁵", "10⁶", "growth"]);
    let mut row = |name: String, limit, work: &dyn Fn(usize) -> Result<()>| {
        table.row(&name, limit, |options| {
            let times = options.least_times([0, 1, 2].map(|k| move || work(k)))?;
            let times = [0, 1, 2].map(|k| 1e9 * times[k] / SIZES[k] as f64);
            Ok((times, times[1].max(times[2]) / times[0]))
        })
    };
    for (name, roughness) in Separated::KINDS {
        let cases = SIZES.map(|size| Separated::new(size, roughness));
        row(format!("1D matching, {name}"), 2.0, &|k| keep(sep1d::matching(&cases[k].r, &cases[k].b)))?;
        // At the Fréchet distance the free space is only just connected.
        let deltas = cases.iter().map(|case| sep1d::distance(&case.r, &case.b)).collect::<Result<Vec<_>, _>>()?;
        row(format!("propagation, {name}"), 3.0, &|k| {
            let Separated { r, b, starts, ends } = &cases[k];
            keep(FreeSpace::new(r, b, deltas[k])?.propagate(starts, ends))
        })?;
    }
    for (name, family) in Convex::ALL {
        let cut =
            SIZES.into_iter().map(|size| family.ring(size)).map(|(ring, ends)| Outline::cut(&ring, ends[0], ends[1]));
        let outlines = cut.collect::<Result<Vec<_>, _>>()?;
        row(format!("convex matching, {name}"), 2.0, &|k| keep(convex::solve(&outlines[k])))?;
    }
    Ok(())
}

fn approx(table: &mut Table) -> Result<()> {
    head(&["µs a vertex", "10⁴ a side", "10⁵ a side", "growth"]);
    Large::ALL.into_iter().try_for_each(|family| {
        table.row(family.name(), 3.0, |options| {
            // The number of decisions varies from shape to shape, so the small size is a mean over several.
            let small = (10_000..10_004).map(|size| both_orders(&family.shape(size))).collect::<Result<Vec<_>>>()?;
            let cases = [small.concat(), both_orders(&family.shape(100_000))?.into()];
            let times = options.least_times(cases.each_ref().map(|pairs| || approximate(pairs, 0.1)))?;
            let vertices = |pair: &Pair| pair.leashes().outline().ring().len() as f64;
            let times = [0, 1].map(|k| 1e6 * times[k] / cases[k].iter().map(vertices).sum::<f64>());
            Ok((times, times[1] / times[0]))
        })
    })
}

/// Judged by counts, since the time jumps where ε gets too small for the first decision to be accepted.
///
/// The paper makes O(log 1/ε) decisions, and gives O(1/ε) anchors to each decision for far points. The time must not
/// outgrow those counts.
fn epsilon(table: &mut Table) -> Result<()> {
    const EPSILONS: [f64; 4] = [1.0, 0.1, 0.01, 0.001];
    let judged = ["decisions − log₂ 1/ε", "ε × anchors a far decision", "step in time over step in counts"];
    head(&[&["decisions, anchors", "ε = 1", "0.1", "0.01", "0.001"][..], &judged].concat());
    Large::ALL.into_iter().try_for_each(|family| {
        table.judge(family.name(), [3.0, 2.0, 3.0], |options| {
            let (pairs, totals) = (&both_orders(&family.shape(2000))?, EPSILONS.map(|_| Cell::default()));
            let times = options.least_times([0, 1, 2, 3].map(|k| {
                let (totals, solve) = (&totals[k], move |pair: &Pair| approx::solve(pair.leashes(), EPSILONS[k]));
                move || {
                    totals.set([solve(&pairs[0])?.totals, solve(&pairs[1])?.totals]);
                    Ok(())
                }
            }))?;
            let totals = totals.map(Cell::into_inner);
            let most = |measure: fn(Totals, f64) -> f64| {
                (0..4).flat_map(|k| totals[k].map(|run| measure(run, EPSILONS[k]))).fold(0.0, f64::max)
            };
            let sums = totals.map(|[p, q]| [p.decisions + q.decisions, p.anchors + q.anchors]);
            let cost = |k: usize| times[k] / (sums[k][0] + sums[k][1]) as f64;
            let ratios = [
                most(|run, epsilon| run.decisions as f64 + epsilon.log2()),
                most(|run, epsilon| epsilon * run.anchors as f64 / run.far_decisions.max(1) as f64),
                (1..4).map(|k| cost(k) / cost(k - 1)).fold(0.0, f64::max),
            ];
            Ok((sums.map(|[decisions, anchors]| format!("{decisions}, {anchors}")), ratios))
        })
    })
}

fn versus(table: &mut Table, dir: &Path) -> Result<()> {
    head(&["ms from coordinates", "`exact`", "`approx`", "ratio"]);
    for (name, file) in pairs::list(dir)? {
        let shape = &pairs::read(&file)?;
        if shape.a.0.len() + shape.b.0.len() > 5000 {
            table.row(&name, 20.0, |options| {
                let methods = [Method::Exact, Method::Approx { epsilon: 0.1 }];
                let times = options
                    .least_times(methods.map(|method| move || keep(Pair::new(&shape.a, &shape.b)?.measure(method))))?;
                Ok((times.map(|time| 1e3 * time), times[1] / times[0]))
            })?;
        }
    }
    Ok(())
}

/// The approximation treats its two curves differently.
fn both_orders(shape: &Shape) -> Result<[Pair; 2]> {
    Ok([Pair::new(&shape.a, &shape.b)?, Pair::new(&shape.b, &shape.a)?])
}

fn approximate(pairs: &[Pair], epsilon: f64) -> Result<()> {
    pairs.iter().try_for_each(|pair| keep(pair.measure(Method::Approx { epsilon })))
}

fn keep<T>(result: Result<T, impl Into<anyhow::Error>>) -> Result<()> {
    black_box(result).map(drop).map_err(Into::into)
}

impl Options {
    /// The least seconds of each job. They take turns, so that a slow spell of the machine meets them all.
    fn least_times<const N: usize>(&self, jobs: [impl Fn() -> Result<()>; N]) -> Result<[f64; N]> {
        let (mut least, mut spent) = ([f64::INFINITY; N], 0.0);
        for round in 0..50 {
            if spent > if round < 3 { 4.0 } else { 0.5 } {
                break;
            }
            // The second run of a short job finds its input in the cache, whatever ran before.
            for (job, least) in jobs.iter().zip(&mut least) {
                for _ in 0..if *least < 0.01 { 2 } else { 1 } {
                    let (wall, processor) = (Instant::now(), ProcessTime::now());
                    job()?;
                    let seconds = if self.wall { wall.elapsed() } else { processor.elapsed() }.as_secs_f64();
                    (*least, spent) = (least.min(seconds), spent + seconds);
                }
            }
        }
        Ok(least)
    }
}

/// A Markdown table whose rows each end in ratios that have limits.
struct Table<'a> {
    options: &'a Options,
    rows: usize,
    excesses: usize,
}

fn head(titles: &[&str]) {
    println!("| {} |\n|---|{}", titles.join(" | "), "--:|".repeat(titles.len() - 1));
}

impl Table<'_> {
    fn row<const N: usize>(
        &mut self,
        name: &str,
        limit: f64,
        measure: impl FnOnce(&Options) -> Result<([f64; N], f64)>,
    ) -> Result<()> {
        self.judge(name, [limit], |options| {
            let (times, ratio) = measure(options)?;
            Ok((times.map(|time| format!("{time:.*}", usize::from(time < 10.0) + usize::from(time < 1.0))), [ratio]))
        })
    }

    fn judge<const N: usize, const M: usize>(
        &mut self,
        name: &str,
        limits: [f64; M],
        measure: impl FnOnce(&Options) -> Result<([String; N], [f64; M])>,
    ) -> Result<()> {
        if name.contains(&self.options.only) {
            let (cells, ratios) = measure(self.options).with_context(|| name.to_owned())?;
            let holds = |k: usize| ratios[k] <= limits[k];
            let excess = |k: usize| if holds(k) { String::new() } else { format!(", over {}", limits[k]) };
            let verdicts: Vec<String> = (0..M).map(|k| format!("{:.1}{}", ratios[k], excess(k))).collect();
            println!("| {name} | {} | {} |", cells.join(" | "), verdicts.join(" | "));
            (self.rows, self.excesses) = (self.rows + 1, self.excesses + usize::from(!(0..M).all(holds)));
        }
        Ok(())
    }
}
