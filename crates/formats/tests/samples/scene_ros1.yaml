name: "(noname)"
robot_state:
  joint_state:
    header:
      seq: 0
      stamp:
        secs: 0
        nsecs:         0
      frame_id: "world"
    name:
      - shoulder
    position: [0.0]
    velocity: []
    effort: []
  multi_dof_joint_state:
    header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: "world"}
    joint_names:
      - mount
    transforms:
      -
        translation: {x: 0.0, y: 0.0, z: 0.0}
        rotation: {x: 0.0, y: 0.0, z: 0.0, w: 1.0}
    twist: []
    wrench: []
  attached_collision_objects: []
  is_diff: False
robot_model_name: "arm"
fixed_frame_transforms:
  -
    header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: "world"}
    child_frame_id: "world"
    transform:
      translation: {x: 0.0, y: 0.0, z: 0.0}
      rotation: {x: 0.0, y: 0.0, z: 0.0, w: 1.0}
allowed_collision_matrix:
  entry_names: []
  entry_values: []
  default_entry_names: []
  default_entry_values: []
link_padding:
  -
    link_name: "base"
    padding: 0.0
link_scale:
  -
    link_name: "base"
    scale: 1.0
object_colors: []
world:
  collision_objects:
    -
      header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: "world"}
      pose:
        position: {x: 1.5, y: 0.0, z: 0.0}
        orientation: {x: 0.0, y: 0.0, z: 0.0, w: 1.0}
      id: "table"
      type:
        key: ''
        db: ''
      primitives:
        -
          type: 1
          dimensions: [0.6, 1.2, 0.05]
      primitive_poses:
        -
          position: {x: 0.0, y: 0.0, z: 0.25}
          orientation: {x: 0.0, y: 0.0, z: 0.0, w: 1.0}
      meshes: []
      mesh_poses: []
      planes: []
      plane_poses: []
      subframe_names: []
      subframe_poses: []
      operation: 0
  octomap:
    header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: "world"}
    origin:
      position: {x: 0.0, y: 0.0, z: 0.0}
      orientation: {x: 0.0, y: 0.0, z: 0.0, w: 0.0}
    octomap:
      header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: ''}
      binary: False
      id: ''
      resolution: 0.0
      data: []
is_diff: False
---
