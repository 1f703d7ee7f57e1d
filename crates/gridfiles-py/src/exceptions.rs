//! The package's own exception and warning, which are defined in Python.

use pyo3::import_exception;

import_exception!(gridfiles._errors, Error);
import_exception!(gridfiles._errors, Warning);
