<robot name="suction_arm">
  <link name="base">
    <collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.09" length="0.1"/></geometry></collision>
  </link>
  <joint name="waist" type="revolute">
    <parent link="base"/><child link="column"/><origin xyz="0 0 0.1"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="50" velocity="3"/>
  </joint>
  <link name="column">
    <collision><origin xyz="0 0 0.075"/><geometry><cylinder radius="0.06" length="0.15"/></geometry></collision>
  </link>
  <joint name="shoulder" type="revolute">
    <parent link="column"/><child link="upper_arm"/><origin xyz="0 0 0.15"/><axis xyz="0 1 0"/>
    <limit lower="-2.0" upper="2.0" effort="50" velocity="3"/>
  </joint>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.2"/><geometry><cylinder radius="0.045" length="0.4"/></geometry></collision>
  </link>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.4"/><axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" effort="50" velocity="3"/>
  </joint>
  <link name="forearm">
    <collision><origin xyz="0 0 0.06"/><geometry><cylinder radius="0.04" length="0.12"/></geometry></collision>
  </link>
  <joint name="twist" type="revolute">
    <parent link="forearm"/><child link="sleeve"/><origin xyz="0 0 0.12"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="50" velocity="3"/>
  </joint>
  <link name="sleeve">
    <collision><origin xyz="0 0 0.125"/><geometry><cylinder radius="0.035" length="0.25"/></geometry></collision>
  </link>
  <joint name="wrist" type="revolute">
    <parent link="sleeve"/><child link="hand"/><origin xyz="0 0 0.25"/><axis xyz="0 1 0"/>
    <limit lower="-2.1" upper="2.1" effort="50" velocity="3"/>
  </joint>
  <link name="hand">
    <collision><origin xyz="0 0 0.025"/><geometry><cylinder radius="0.03" length="0.05"/></geometry></collision>
  </link>
  <joint name="flange" type="revolute">
    <parent link="hand"/><child link="stem"/><origin xyz="0 0 0.05"/><axis xyz="0 0 1"/>
    <limit lower="-6.2" upper="6.2" effort="50" velocity="3"/>
  </joint>
  <link name="stem">
    <collision><origin xyz="0 0 0.035"/><geometry><cylinder radius="0.015" length="0.07"/></geometry></collision>
  </link>
  <joint name="mount" type="fixed">
    <parent link="stem"/><child link="cup"/><origin xyz="0 0 0.08"/>
  </joint>
  <link name="cup">
    <collision><origin xyz="0 0 -0.005"/><geometry><cylinder radius="0.02" length="0.01"/></geometry></collision>
  </link>
</robot>
