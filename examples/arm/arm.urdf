<?xml version="1.0"?>
<!-- A small arm with four joints and a gripper. It stands upright where every joint is at zero. -->
<robot name="arm">
  <link name="base">
    <inertial>
      <origin xyz="0 0 0.04"/>
      <mass value="3"/>
      <inertia ixx="0.007" iyy="0.007" izz="0.01" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.04"/>
      <geometry><cylinder radius="0.08" length="0.08"/></geometry>
    </collision>
  </link>
  <joint name="pan" type="revolute">
    <parent link="base"/>
    <child link="turret"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="2.5" effort="40"/>
  </joint>
  <link name="turret">
    <inertial>
      <origin xyz="0 0 0.06"/>
      <mass value="1.5"/>
      <inertia ixx="0.002" iyy="0.002" izz="0.002" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.06"/>
      <geometry><sphere radius="0.06"/></geometry>
    </collision>
  </link>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" velocity="2.5" effort="60"/>
  </joint>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0 0 0.15"/>
      <mass value="2"/>
      <inertia ixx="0.017" iyy="0.016" izz="0.002" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.15"/>
      <geometry><box size="0.06 0.07 0.3"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.3" rpy="1.5707963267948966 0 0"/>
      <geometry><cylinder radius="0.045" length="0.09"/></geometry>
    </collision>
  </link>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.3"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.8" upper="2.8" velocity="3" effort="30"/>
  </joint>
  <link name="forearm">
    <inertial>
      <origin xyz="0 0 0.11"/>
      <mass value="1.2"/>
      <inertia ixx="0.007" iyy="0.007" izz="0.001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><mesh filename="package://arm/meshes/forearm.stl"/></geometry>
    </collision>
  </link>
  <joint name="wrist" type="revolute">
    <parent link="forearm"/>
    <child link="hand"/>
    <origin xyz="0 0 0.27"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.8" upper="1.8" velocity="4" effort="10"/>
  </joint>
  <link name="hand">
    <inertial>
      <origin xyz="0 0 0.03"/>
      <mass value="0.4"/>
      <inertia ixx="0.0005" iyy="0.0002" izz="0.0004" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.03"/>
      <geometry><box size="0.04 0.1 0.06"/></geometry>
    </collision>
  </link>
  <joint name="grip" type="prismatic">
    <parent link="hand"/>
    <child link="left_finger"/>
    <origin xyz="0 0.01 0.06"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.03" velocity="0.1" effort="20"/>
  </joint>
  <link name="left_finger">
    <inertial>
      <origin xyz="0 0 0.02"/>
      <mass value="0.03"/>
      <inertia ixx="6e-06" iyy="6e-06" izz="1e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><mesh filename="meshes/finger.obj" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>
  <joint name="grip_mirror" type="prismatic">
    <parent link="hand"/>
    <child link="right_finger"/>
    <origin xyz="0 -0.01 0.06"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.03" upper="0" velocity="0.1" effort="20"/>
    <mimic joint="grip" multiplier="-1"/>
  </joint>
  <link name="right_finger">
    <inertial>
      <origin xyz="0 0 0.02"/>
      <mass value="0.03"/>
      <inertia ixx="6e-06" iyy="6e-06" izz="1e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0"/>
      <geometry><mesh filename="meshes/finger.obj" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>
</robot>
