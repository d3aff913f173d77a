"""The keys that pages and workbooks print, and that the model has no title for.

In English a key is printed as its own words. The catalogues have each under the context "key", without its
unit and without the number of its stage.
"""

_OF_THE_PRESS = """
    name type force stroke least_stroke rate scheme schemes nominal_angle nominal_underrun crank_radius cranks
    rod_ratio friction stroke_use continuous method supports shifts work load_graph slide_mass counterbalance
    reverse_load table_width table_depth gear_teeth gear_housing gear_cutting gear_grade gear_flanked
    gear_life machine_group internal_gear summing_drive safety_coupling mains_frequency motors bearings
    clutches standards
"""
_OF_AN_OPERATION = """
    operation operations kind parts_per_minute material thickness tensile_strength shear_strength diameter
    cut_length penetration punch_shear die_entry stripping length die die_opening pad_force bottoming_force
    blank_diameter depth holder_force contact_speed allowed limited_by reason forming peak total_work
    highest_rate highest_single_rate
"""
_FIGURES = """
    ball_bearing_pull centre_distance life pull ratio speed tension test_deflection test_force wrap inertia
    light_curtain overrun spring_force stopping_time torque engagement outside safety_pin_circle_radius
    safety_pin_neck safety_radius safety_spring_force slip_torque stopped count pinion_overhang thrust
    unit_overhang unit_width cycle design_torque energy_per_stroke friction_arm idle_rate idle_work
    useful_work working_stroke deficit rim_speed run_up slowdown stored_energy contact_peak_torque
    flank_stress_ratio helix_angle pinion_bending_torque pinion_count pinion_diameter pinion_width
    pitting_life pitting_torque wheel_bending_torque wheel_count wheel_diameter wheel_inertia frame_width
    breakdown_ratio mean_power peak_power slip synchronous
"""
# Sections of the main shaft, checks that have a curve, and what else is named like a part.
_PLACES = """
    journal far_journal rear_journal outboard_journal pin far_pin inner_pin pin_fillet middle seat
    contact_peak wheel_bending pinion_bending pitting tooth_force weights clutch flywheel motor belts gears
    steel
"""
_OF_A_GEAR = """
    gear module teeth shift pressure_angle reference_diameter pitch_diameter tip_diameter root_diameter width
    grade
"""
_SHEETS = """
    summary dimensions checks curves parts specification frame_loads energy figures alternatives settings
    front prices results fronts plans presses
"""
_COLUMNS = """
    key value title symbol unit check relation limit utilisation passes equation formula calculation angle
    travel load part mass need quantity use share figure variable setting mark given description outdated
    verdict cost least_permissible_force reserve search note proposed_shaft assumed capacity continuous_work
    single_work single_rate makers_underrun makers_force proposal jam torque_ratio unchecked command version
    model_version seed point knee has_knee rated_force largest_diameter lower_bound objective asked added
    gain_percent mass_percent price_percent changes case status binding_check lightest_mass gap front_points
    empirical_journal_diameter plan distinct_parts extra_mass extra_cost proven shared bores
"""
KEYS = tuple(
    " ".join((_OF_THE_PRESS, _OF_AN_OPERATION, _FIGURES, _PLACES, _OF_A_GEAR, _SHEETS, _COLUMNS)).split()
)
# Those that no step, symbol, variable or setting has.
UNITS = ("Hz", "MN", "kJ", "kW/MN", "mm/√MN", "kJ/MN^1.5")
