//! From keywords to options.

use std::sync::{Arc, LazyLock};

use numpy::{AllowTypeChange, PyArray1, PyArrayLike1};
use pathlore::cspace::{Context, Sampler};
use pathlore::registry::Kind;
use pathlore::{Improvement, Options};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};

use crate::arrays::{array, finite};
use crate::call::Call;
use crate::errors::invalid;

pub(crate) static DEFAULTS: LazyLock<Options> = LazyLock::new(Options::default);

type Function = Arc<Py<PyAny>>;

/// Each keyword is an option of the command line, with `_` for `-`, or else takes a function.
pub(crate) fn options(keywords: &Bound<'_, PyDict>, call: &Call) -> PyResult<Options> {
    let mut options = DEFAULTS.clone().with_cancellation(call.cancellation());
    for (key, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let name = key.extract::<String>()?.replace('_', "-");
        let function = || match value.is_callable() {
            true => Ok((call.clone(), Arc::new(value.clone().unbind()))),
            false => Err(invalid(format!("`{key}` takes a function"))),
        };
        match name.as_str() {
            "validity" => options = options.with_validity(validity(function()?)),
            "listener" => options = options.with_listener(listener(function()?)),
            "sampler" if value.is_callable() => {
                options = options.with_sampler(OwnSampler(function()?))
            }
            "time-limit" if value.extract::<f64>().is_ok_and(|it| it == f64::INFINITY) => {
                options = options.with_time_limit(None)
            }
            "allow" if !value.is_instance_of::<PyString>() => {
                for pair in value.try_iter()? {
                    let pair = pair?;
                    let text = pair
                        .extract::<Vec<String>>()
                        .map_or_else(|_| pair.to_string(), |names| names.join(","));
                    options.set("allow", &text).map_err(invalid)?;
                }
            }
            _ => {
                let flag = value.cast::<PyBool>().map(|it| it.is_true().to_string());
                options.set(&name, &flag.unwrap_or_else(|_| value.to_string())).map_err(invalid)?;
            }
        }
    }
    Ok(options)
}

fn validity((call, function): (Call, Function)) -> impl Fn(&[f64]) -> bool + Send + Sync {
    move |q| {
        let verdict =
            call.back(|py| match function.bind(py).call1((PyArray1::from_slice(py, q),))? {
                verdict if verdict.is_none() => {
                    Err(invalid("the validity function returned None, and not True or False"))
                }
                verdict => verdict.is_truthy(),
            });
        verdict == Some(true)
    }
}

fn listener((call, function): (Call, Function)) -> impl Fn(&Improvement) + Send + Sync {
    move |Improvement { path, cost, .. }| {
        call.back(|py| {
            function
                .call1(py, (array(py, path.concat(), path.first().map_or(0, Vec::len))?, cost))
                .map(drop)
        });
    }
}

#[derive(Clone)]
struct OwnSampler((Call, Function));

impl Sampler for OwnSampler {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let (call, function) = &self.0;
        let is_drawn = call.back(|py| {
            let drawn = function.bind(py).call0()?;
            if drawn.is_none() {
                return Ok(false);
            }
            let row = drawn
                .extract::<PyArrayLike1<'_, f64, AllowTypeChange>>()
                .ok()
                .filter(|row| row.as_array().len() == out.len());
            let row = row.ok_or_else(|| {
                invalid(format!(
                    "the sampler must return {} numbers or None, not {drawn}",
                    out.len()
                ))
            })?;
            out.iter_mut().zip(row.as_array()).for_each(|(value, &own)| *value = own);
            out.iter().try_for_each(|&value| finite("a sample", value)).map(|()| true)
        });
        is_drawn == Some(true) && context.space.contains(out, 0.0)
    }
}

/// Each strategy's option, name and line of help.
#[pyfunction]
pub(crate) fn strategies() -> Vec<(&'static str, &'static str, &'static str)> {
    let of_kind = |kind: &'static Kind| {
        DEFAULTS.registry().list(*kind).into_iter().map(|it| (kind.option(), it.name, it.help))
    };
    Kind::ALL.iter().flat_map(of_kind).collect()
}
