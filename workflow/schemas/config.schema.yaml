$schema: https://json-schema.org/draft/2020-12/schema
description: An nbsc experiment. config/README.md explains each key; ranges that depend on other keys are checked in code.
type: object
additionalProperties: false
properties:
  format: {type: integer, const: 1}
  seed: &seed {type: integer, minimum: 0}
  defaults:
    type: object
    additionalProperties: false
    properties: &design
      method: {type: [string, array], minItems: 1, items: &method {type: string, enum: [uncoupled, cv, mo, best-ab, oo, oo-cpo, joint]}}
      gamma: &sweep {type: [integer, array], minItems: 1, items: {type: integer}}
      kappa: *sweep
      p: *sweep
      memory: *sweep
      length: *sweep
      q: *sweep
      seed: *sweep
      labelling_seed: *sweep
      polynomial: {type: integer}
      objective: {type: [string, array], minItems: 1, items: {type: string}}
      balance: {type: number}
      effort: &effort {type: number, minimum: 0.000001, maximum: 10000}
      candidates: {type: integer, minimum: 1, maximum: 1000}
  removal: &removal
    type: [object, boolean]
    additionalProperties: false
    properties:
      max_size: &size {type: integer, minimum: 1, maximum: 16}
      max_unsatisfied: &unsatisfied {type: [integer, "null"], minimum: 0}
      rounds: {type: integer, minimum: 1, maximum: 20}
      strict: {type: boolean}
      effort: *effort
      seed: *seed
  channel:
    type: object
    additionalProperties: false
    properties:
      kind: {type: string, enum: [nlm, awgn, gaussian, matrix]}
      reads: {type: integer}
      parameters: {type: object, additionalProperties: {type: [number, array], items: {type: number}}}
      means: &numbers {type: array, items: {type: number}}
      deviations: *numbers
      transition: {type: array, items: *numbers}
  decoder:
    type: object
    additionalProperties: false
    properties:
      algorithm: {type: string}
      schedule: {type: string}
      max_iterations: {type: integer}
      precision: {type: string}
      bits: {type: integer}
      step: {type: number}
      offset: {type: integer}
      window: {type: integer}
      window_iterations: {type: integer}
  simulation: &simulation
    type: [object, boolean]
    additionalProperties: false
    properties:
      max_frames: &frames {type: integer, minimum: 1, maximum: 1000000000000}
      max_errors: &errors {type: [integer, "null"], minimum: 1}
      rber: &points
        type: [number, array]
        items:
          type: [number, object]
          additionalProperties: false
          required: [at]
          properties: {at: {type: number}, max_frames: *frames, max_errors: *errors}
      wear: *points
      ebn0: *points
      scale: *points
      frames_per_job: *frames
      reuse_stale: {type: boolean}
      seed: *seed
  profile: &profile
    type: [object, boolean]
    additionalProperties: false
    properties:
      rber: {type: number}
      wear: {type: number}
      ebn0: {type: number}
      scale: {type: number}
      max_frames: *frames
      max_errors: *errors
      seed: *seed
  floor: &floor
    type: [object, boolean]
    additionalProperties: false
    properties:
      rber: &values {type: [number, array], items: {type: number}}
      wear: *values
      ebn0: *values
      scale: *values
      effort: *effort
      seed: *seed
  census: &census
    type: [object, boolean]
    additionalProperties: false
    properties: {max_size: *size, max_unsatisfied: *unsatisfied}
  codes:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: *design
        from: {type: string}
        file: {type: string}
        format: {type: string, enum: [json, alist, kn, ubs, qc, mtx, mat]}
        values: {type: string, enum: [integer, exponent]}
        label: {type: string, maxLength: 60}
        removal: *removal
        simulation: *simulation
        profile: *profile
        floor: *floor
        census: *census
  table1:
    type: object
    additionalProperties: false
    required: [p]
    properties:
      p:
        type: [integer, array]
        items:
          type: [integer, object]
          additionalProperties: false
          required: [p, length]
          properties: {p: {type: integer}, length: {type: integer}}
      length: {type: integer}
      methods: {type: array, items: *method}
      effort: *effort
      seed: *seed
  plots:
    type: object
    additionalProperties: false
    properties:
      title: {type: string, maxLength: 80}
      metric: {type: string, enum: [uber, fer]}
      codes: {type: array, minItems: 1, items: {type: string}}
  reproduction:
    type: object
    additionalProperties: false
    properties:
      choices: {type: integer, minimum: 2}
      optimised_choices: {type: integer, minimum: 2}
      effort: *effort
  resources:
    type: object
    additionalProperties: false
    properties:
      threads: {type: integer, minimum: 1}
      mem_mb: {type: integer, minimum: 100}
      runtime: {type: integer, minimum: 1}
