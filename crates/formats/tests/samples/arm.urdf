<?xml version="1.0"?>
<!-- Two links of 1 m that turn about z, and a gripper whose right finger mimics its left. -->
<robot name="arm">
  <link name="base">
    <collision><geometry><box size="0.2 0.3 0.1"/></geometry></collision>
  </link>
  <link name="upper">
    <collision>
      <origin xyz="0.5 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.05" length="0.8"/></geometry>
    </collision>
  </link>
  <link name="fore">
    <collision>
      <origin xyz="0.5 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><capsule radius="0.04" length="0.7"/></geometry>
    </collision>
  </link>
  <link name="tool"/>
  <link name="left">
    <collision><geometry><sphere radius="0.01"/></geometry></collision>
  </link>
  <link name="right">
    <collision><geometry><cone radius="0.01" length="0.03"/></geometry></collision>
  </link>
  <joint name="shoulder" type="continuous">
    <parent link="base"/><child link="upper"/>
    <origin xyz="0 0 0.5"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper"/><child link="fore"/>
    <origin xyz="1 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2" upper="2.5" effort="1" velocity="1"/>
  </joint>
  <joint name="flange" type="fixed">
    <parent link="fore"/><child link="tool"/>
    <origin xyz="1 0 0"/>
  </joint>
  <joint name="left_slide" type="prismatic">
    <parent link="tool"/><child link="left"/>
    <axis xyz="0 1 0"/><limit lower="0.02" upper="0.06"/>
  </joint>
  <joint name="right_slide" type="prismatic">
    <parent link="tool"/><child link="right"/>
    <axis xyz="0 1 0"/><limit lower="-0.2" upper="0"/>
    <mimic joint="left_slide" multiplier="-2" offset="0.01"/>
  </joint>
</robot>
