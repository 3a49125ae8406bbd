<?xml version="1.0"?>
<!-- A made-up cooling system: two pumps in parallel, on one supply of power, started by a vote of three sensors. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no_cooling">
      <or>
        <basic-event name="tank"/>
        <gate name="no_signal"/>
        <and><gate name="line1_down"/><gate name="line2_down"/></and>
      </or>
    </define-gate>
    <define-gate name="no_signal">
      <atleast min="2">
        <basic-event name="sensor1"/><basic-event name="sensor2"/><basic-event name="sensor3"/>
      </atleast>
    </define-gate>
    <define-gate name="line1_down">
      <or><basic-event name="pump1"/><gate name="no_power"/></or>
    </define-gate>
    <define-gate name="line2_down">
      <or><basic-event name="pump2"/><gate name="no_power"/><house-event name="overhaul"/></or>
    </define-gate>
    <define-gate name="no_power">
      <label>The generator needs its battery to start.</label>
      <and>
        <basic-event name="mains"/>
        <or><basic-event name="generator"/><basic-event name="battery"/></or>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-house-event name="overhaul"><constant value="false"/></define-house-event>
    <define-parameter name="pump_rate" unit="hours-1"><float value="2e-4"/></define-parameter>
    <define-parameter name="sensor_fault"><float value="0.005"/></define-parameter>
    <define-basic-event name="tank"><float value="1e-5"/></define-basic-event>
    <define-basic-event name="mains"><float value="0.02"/></define-basic-event>
    <define-basic-event name="generator"><float value="0.05"/></define-basic-event>
    <define-basic-event name="battery"><float value="0.01"/></define-basic-event>
    <define-basic-event name="pump1">
      <exponential><parameter name="pump_rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump2">
      <exponential><parameter name="pump_rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="sensor1"><parameter name="sensor_fault"/></define-basic-event>
    <define-basic-event name="sensor2"><parameter name="sensor_fault"/></define-basic-event>
    <define-basic-event name="sensor3"><parameter name="sensor_fault"/></define-basic-event>
  </model-data>
</opsa-mef>
