#lang racket/gui
(displayln "hi")
