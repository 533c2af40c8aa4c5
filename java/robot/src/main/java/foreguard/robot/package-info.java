/** Robots from URDF files: their joints, their motion, and the spheres that cover them. */
package foreguard.robot;
