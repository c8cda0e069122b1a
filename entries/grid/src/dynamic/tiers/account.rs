//! Rent or buy: whether a tier has saved enough searching to pay for its upkeep.

use crate::dynamic::work::{SLICE, Work};

#[derive(Default)]
pub(super) struct Account {
    /// What the tier has saved, or would have saved had it been ready, and has not yet spent.
    credit: Work,
    /// An estimate of the upkeep that is waiting.
    debt: Work,
    /// What it costs to build the tier from nothing, which no debt exceeds.
    price: Work,
}

impl Account {
    pub fn set_price(&mut self, price: Work) {
        self.price = price;
    }

    /// Credit is capped, so that a long quiet spell does not pay for a long busy one.
    pub fn earn(&mut self, saved: Work) {
        self.credit = (self.credit + saved).min(self.price + self.price / 2 + SLICE);
    }

    /// Debt beyond the price comes out of the credit, so that a tier is not bought while changes
    /// would cost it more than it saves.
    pub fn incur(&mut self, upkeep: Work) {
        self.credit = self.credit.saturating_sub((self.debt + upkeep).saturating_sub(self.price));
        self.debt = (self.debt + upkeep).min(self.price);
    }

    /// The tier has been thrown away.
    pub fn owe_price(&mut self) {
        self.debt = self.price;
    }

    /// The upkeep that may be done now. None is begun that the credit would not finish.
    pub fn allowance(&self) -> Work {
        if self.credit >= self.debt { self.credit } else { 0 }
    }

    pub fn pay(&mut self, done: Work, is_finished: bool) {
        self.credit = self.credit.saturating_sub(done);
        self.forgive(done, is_finished);
    }

    /// Upkeep has been done in time that was to spare.
    pub fn forgive(&mut self, done: Work, is_finished: bool) {
        self.debt = if is_finished { 0 } else { self.debt.saturating_sub(done) };
    }
}
