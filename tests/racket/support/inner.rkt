#lang racket/base
(module origin racket/base (provide origin) (define origin 'support))
