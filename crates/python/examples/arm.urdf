<!-- An arm of three joints. MuJoCo reads this file too. -->
<robot name="arm">
  <link name="base"/>
  <link name="turret">
    <collision><origin xyz="0 0 0.15"/><geometry><cylinder radius="0.05" length="0.3"/></geometry></collision>
  </link>
  <link name="upper">
    <collision><origin xyz="0.2 0 0"/><geometry><box size="0.4 0.05 0.05"/></geometry></collision>
  </link>
  <link name="fore">
    <collision><origin xyz="0.2 0 0"/><geometry><box size="0.4 0.04 0.04"/></geometry></collision>
  </link>
  <link name="hand"/>
  <joint name="pan" type="revolute">
    <parent link="base"/><child link="turret"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" effort="500" velocity="2"/>
  </joint>
  <joint name="lift" type="revolute">
    <parent link="turret"/><child link="upper"/><origin xyz="0 0 0.3"/>
    <axis xyz="0 -1 0"/><limit lower="-0.5" upper="2" effort="500" velocity="2"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper"/><child link="fore"/><origin xyz="0.4 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-2.5" upper="2.5" effort="500" velocity="2"/>
  </joint>
  <joint name="wrist" type="fixed">
    <parent link="fore"/><child link="hand"/><origin xyz="0.4 0 0"/>
  </joint>
</robot>
