;;; The part of racket/math that Evlis has.
(define-library (racket collections racket math)
  (export
   (import
    (only (racket data numbers) conjugate cosh degrees->radians exact-ceiling exact-floor
      exact-round exact-truncate infinite? nan? natural? negative-integer? nonnegative-integer?
      nonpositive-integer? order-of-magnitude pi positive-integer? radians->degrees sgn sinh sqr
      tanh))))
