name: bench
world:
  collision_objects:
    - id: table
      header:
        frame_id: base
      primitives:
        - type: box
          dimensions: [0.6, 1.2, 0.05]
      primitive_poses:
        - position: [1.5, 0, 0.25]
          orientation: [0, 0, 0, 1]
