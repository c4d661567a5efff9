# The arm holds a peg, and brings its tip, 1.2 m from the elbow, to (1.2, 1, 0.5).
group_name: arm
start_state:
  joint_state:
    name: [shoulder, elbow]
    position: [-1.0, 0.5]
  attached_collision_objects:
    - link_name: tool
      touch_links: [left, right]
      object:
        id: peg
        header: {frame_id: tool}
        primitives: [{type: box, dimensions: [0.2, 0.2, 0.02]}]
        primitive_poses: [{position: [0.1, 0, 0]}]
goal_constraints:
  - position_constraints:
      - header: {frame_id: base}
        link_name: tool
        target_point_offset: {x: 0.2, y: 0, z: 0}
        constraint_region:
          primitives: [{type: 2, dimensions: [0.001]}]
          primitive_poses: [{position: [1.2, 1, 0.5]}]
        weight: 1
    orientation_constraints:
      - header: {frame_id: base}
        link_name: tool
        orientation: {x: 0, y: 0, z: 0, w: 1}
        absolute_x_axis_tolerance: 0.01
        absolute_y_axis_tolerance: 0.01
        absolute_z_axis_tolerance: 0.01
        parameterization: 1
