joint_limits:
  pan: {has_acceleration_limits: true, max_acceleration: 4}
  lift: {has_acceleration_limits: true, max_acceleration: 4}
  elbow: {has_acceleration_limits: true, max_acceleration: 4}
