//! One comparison: our program, its peers, and the ratios to reach.

use crate::program::Program;

pub struct Row {
    pub name: String,
    pub ours: Program,
    pub peers: Vec<Peer>,
    pub checksum: Option<String>,
    pub time_target: Option<f64>,
    pub memory_target: Option<f64>,
}

pub struct Peer {
    pub name: String,
    pub program: Program,
    /// The targets apply to the fastest of the peers that have this set.
    pub sets_the_bar: bool,
}

impl Row {
    /// `name` is `area/workload`. A row without peers only reports its program's figures.
    pub fn new(name: impl Into<String>, ours: Program) -> Self {
        let name = name.into();
        Self {
            name,
            ours,
            peers: Vec::new(),
            checksum: None,
            time_target: None,
            memory_target: None,
        }
    }

    pub fn peer(mut self, name: &str, program: Program) -> Self {
        self.peers.push(Peer { name: name.into(), program, sets_the_bar: true });
        self
    }

    /// A peer that is measured and shown, but that the targets do not apply to.
    pub fn for_scale(mut self, name: &str, program: Program) -> Self {
        self.peers.push(Peer { name: name.into(), program, sets_the_bar: false });
        self
    }

    /// What every program must print. Without it, they need only agree with each other.
    pub fn checksum(mut self, checksum: impl ToString) -> Self {
        self.checksum = Some(checksum.to_string());
        self
    }

    pub fn time_at_most(mut self, ratio: f64) -> Self {
        self.time_target = Some(ratio);
        self
    }

    pub fn memory_at_most(mut self, ratio: f64) -> Self {
        self.memory_target = Some(ratio);
        self
    }

    /// Ours, then each peer.
    pub fn programs(&self) -> impl Iterator<Item = (&str, &Program)> {
        let peers = self.peers.iter().map(|peer| (peer.name.as_str(), &peer.program));
        [("ours", &self.ours)].into_iter().chain(peers)
    }

    pub fn leave_out(&mut self, names: &[String]) {
        // The absent peer may be the fastest, so a verdict without it would mean nothing.
        if self.peers.iter().any(|peer| peer.sets_the_bar && names.contains(&peer.name)) {
            (self.time_target, self.memory_target) = (None, None);
        }
        self.peers.retain(|peer| !names.contains(&peer.name));
    }
}
