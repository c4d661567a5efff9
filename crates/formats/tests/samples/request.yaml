group_name: arm
start_state:
  joint_state:
    name: [shoulder, elbow]
    position: [-1.0, 0.5]
goal_constraints:
  - joint_constraints:
      - joint_name: shoulder
        position: 1.0
      - joint_name: elbow
        position: -0.5
