(import (scheme base) (scheme process-context) (srfi 98))

(get-environment-variable "EVLIS_NO_SUCH_VARIABLE") ; expect #f
(assoc "EVLIS_NO_SUCH_VARIABLE" (get-environment-variables)) ; expect #f
(get-environment-variable 'path) ; expect error: get-environment-variable: expected a string…
