use std::sync::{Arc, Mutex, PoisonError};

use vivace_bundle::plan::Plan;

/// A graph's latest plan, with the JSON of its options. Outputs that differ only in later steps link once.
#[derive(Clone, Default)]
pub struct LastPlan(Arc<Mutex<Option<Planned>>>);

type Planned = (String, Arc<Plan>);

impl LastPlan {
    /// Also says whether the plan is new.
    pub fn get_or_link<Failure>(
        &self,
        options: String,
        link: impl FnOnce() -> Result<Plan, Failure>,
    ) -> Result<(Arc<Plan>, bool), Failure> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let last = slot().take().filter(|(earlier, _)| *earlier == options);
        let is_new = last.is_none();
        let plan = last.map_or_else(|| link().map(Arc::new), |(_, plan)| Ok(plan))?;
        *slot() = Some((options, Arc::clone(&plan)));
        Ok((plan, is_new))
    }
}
