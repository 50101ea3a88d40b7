//! The observer that gathers a report.

use std::collections::HashMap;
use std::ptr;

use super::measure::Measure;
use super::timeline::Timeline;
use super::variables::{Birth, LiveVariables};
use crate::diagnose::heat_map::HeatMap;
use crate::diagnose::report::{Moment, Report, Site};
use crate::diagnose::source::{Listing, Place, add_listings_from_files};
use crate::diagnose::wording::count;
use crate::error::Error;
use crate::exponent::Exponent;
use crate::number::exponent;
use crate::origin::Origin;
use crate::ring::{Observer, Ring, State, Step};
use crate::tracker::{Echelon, Id};

/// A sample of the lattice, whose cost is cubic, takes this many of the youngest variables.
const MOST_SAMPLED: usize = 128;

/// A sample of n variables among m costs about n²·m products, and a step about m. Samples may
/// spend this many times what the steps do.
const SAMPLING_RATE: u64 = 4;

/// The first steps earn a grant besides, so that short runs are sampled closely: at every step
/// up to 32 variables, and for some 10⁸ products in all.
const SAMPLING_GRANT: u64 = 32 * 32 * 32;
const GRANTED_STEPS: u64 = 4096;

pub(super) struct Recorder {
    ring: Ring,
    steps: u64,
    most_alive: usize,
    sites: Sites,
    variables: LiveVariables,
    timeline: Timeline,
    /// The products that samples may still spend.
    credit: u64,
    /// The sample with the most diffused digits.
    peak: Option<Sample>,
}

struct Sample {
    step: u64,
    /// The diffused digits, without the infinitely many of dependent variables.
    digits: i64,
    births: Vec<Option<Birth>>,
    echelon: Echelon,
}

#[derive(Default)]
struct Sites {
    list: Vec<Site>,
    listings: Vec<Listing>,
    by_address: HashMap<*const (), usize>,
    /// The index of each site in `list`. `by_address` is a cache of it, since one place may have several addresses.
    by_place: HashMap<Place, usize>,
}

impl Sites {
    fn index(&mut self, origin: Origin) -> usize {
        let address = match origin {
            Origin::Expression(site) => ptr::from_ref(site).cast(),
            Origin::Call(location) => ptr::from_ref(location).cast(),
        };
        *self.by_address.entry(address).or_insert_with(|| {
            let listing = Listing::of(origin).filter(|listing| !self.listings.contains(listing));
            self.listings.extend(listing);
            *self.by_place.entry(Place::of(origin)).or_insert_with_key(|place| {
                self.list.push(Site::new(place.clone()));
                self.list.len() - 1
            })
        })
    }

    fn at(&mut self, origin: Origin) -> &mut Site {
        let index = self.index(origin);
        &mut self.list[index]
    }
}

impl Recorder {
    pub(super) fn new(ring: &Ring) -> Self {
        Self {
            ring: ring.clone(),
            steps: 0,
            most_alive: ring.live_variables(),
            sites: Sites::default(),
            variables: LiveVariables::default(),
            timeline: Timeline::new(),
            credit: 0,
            peak: None,
        }
    }

    /// The diffused digits next to this step, if a sample is due and can be paid for.
    ///
    /// A result together with its operands always has about a cap's worth, which says nothing of
    /// the algorithm. So the sample is of the moment before, or after if the step updates in place.
    fn sample(&mut self, step: &Step<'_>) -> Option<Exponent> {
        let live = self.ring.live_variables() as u64;
        let grant = if self.steps <= GRANTED_STEPS { SAMPLING_GRANT } else { 0 };
        self.credit = self.credit.saturating_add(SAMPLING_RATE * live + grant);
        let is_within_sketch =
            (live as usize - 1).min(MOST_SAMPLED + 1) <= self.ring.0.most_joint();
        if !self.ring.model().has_lattice()
            || !is_within_sketch
            || !self.timeline.lacks_sample(self.steps)
        {
            return None;
        }
        self.credit = self.credit.checked_sub(live.min(MOST_SAMPLED as u64).pow(2) * live)?;
        let absent = step.replaces.unwrap_or(step.result.id);
        let ids: Vec<Id> =
            self.variables.youngest(MOST_SAMPLED + 1).filter(|&id| id != absent).collect();
        let echelon = self.ring.0.echelon(&ids).ok()?;
        let diffused = echelon.diffused_digits();
        let digits = echelon.rows.iter().map(|row| row.excess).sum();
        if digits > self.peak.as_ref().map_or(0, |peak| peak.digits) {
            let births = ids.iter().map(|&id| self.variables.birth(id)).collect();
            self.peak = Some(Sample { step: self.steps, digits, births, echelon });
        }
        Some(diffused)
    }

    fn heat_map(&self, sample: &Sample) -> HeatMap {
        let label = |birth: &Option<Birth>| match birth {
            Some(birth) => format!("{} #{}", self.sites.list[birth.site].place.name(), birth.step),
            None => "earlier".into(),
        };
        let variables = count(sample.births.len() as u64, "live variable");
        let title = format!("{variables} at step {}", sample.step);
        let labels = sample.births.iter().map(label).collect();
        HeatMap::of_echelon(title, labels, &sample.echelon, self.ring.arithmetic().prime())
    }

    pub(super) fn report(&self, panic: Option<String>) -> Report {
        let mut listings = self.sites.listings.clone();
        add_listings_from_files(&mut listings, self.sites.list.iter().map(|site| &site.place));
        Report {
            #[cfg(feature = "serde")]
            version: crate::diagnose::json::Version,
            ring: self.ring.to_string(),
            model: self.ring.model(),
            sketched: self.ring.0.joint(),
            steps: self.steps,
            most_alive: self.most_alive,
            panic,
            sites: self.sites.list.clone(),
            listings,
            timeline: self.timeline.stretches.clone(),
            co_indices: self.variables.co_indices.clone(),
            lattices: self.peak.iter().map(|sample| self.heat_map(sample)).collect(),
        }
    }
}

impl Observer for Recorder {
    fn created(&mut self, step: &Step<'_>) {
        self.steps += 1;
        let measure = Measure::of(&self.ring.0, step, &mut self.variables);
        let site = self.sites.index(step.origin);
        measure.add_to(&mut self.sites.list[site]);
        self.sites.list[site].is_library_call |= self.ring.0.observers.is_in_library();
        let birth = Birth { step: self.steps, site, shadow: measure.shadow };
        self.variables.insert(step.result.id, birth);

        let live_variables = self.ring.live_variables();
        self.most_alive = self.most_alive.max(live_variables);
        let diffused_digits = self.sample(step);
        self.timeline.push(Moment {
            step: self.steps,
            precision: exponent(measure.precision.exponent),
            interval_precision: exponent(measure.shadow.interval_precision),
            live_variables,
            diffused_digits,
        });
    }

    fn deleted(&mut self, id: Id) {
        self.variables.remove(id);
    }

    fn tested(&mut self, origin: Origin, number: &State) {
        let precision = self.ring.0.precision_of(number).exponent;
        let tests = &mut self.sites.at(origin).zero_tests;
        tests.runs += 1;
        if number.is_doubtful() && !number.is_surely_zero() {
            tests.undecided += 1;
            tests.least_precision = tests.least_precision.min(precision.into());
        }
    }

    fn truncated(&mut self, origin: Origin) {
        self.sites.at(origin).truncations += 1;
    }

    fn refused(&mut self, origin: Origin, error: &Error) {
        let site = self.sites.at(origin);
        site.refusals += 1;
        site.last_refusal = Some(error.to_string());
    }
}
