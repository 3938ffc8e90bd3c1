#lang cs61a
(floor 1e999)  ; expect Error: floor: inf is not finite
(ceil 1e999)  ; expect Error: ceil: inf is not finite
(trunc -1e999)  ; expect Error: trunc: -inf is not finite
(circle 1 1e999)  ; expect Error: circle: inf is not finite
