//! What the runs are measured on.

use std::env::consts;
use std::process::Command;

/// The processor's model, or just its architecture where the system doesn't tell.
pub(crate) fn cpu() -> String {
    let model = if consts::OS == "macos" { from_sysctl() } else { from_cpuinfo() };
    model.filter(|model| !model.is_empty()).unwrap_or_else(|| consts::ARCH.into())
}

fn from_cpuinfo() -> Option<String> {
    let text = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = text.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().into())
}

fn from_sysctl() -> Option<String> {
    let output = Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}
