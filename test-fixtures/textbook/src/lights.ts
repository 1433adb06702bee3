// Dependency inversion: a switch that is wired to one lamp.
export class Lamp {
  turnOn() {
    console.log("the lamp is on");
  }

  turnOff() {
    console.log("the lamp is off");
  }
}

export class WallSwitch {
  private isOn = false;

  constructor(private readonly lamp: Lamp) {}

  press() {
    if (this.isOn) this.lamp.turnOff();
    else this.lamp.turnOn();
    this.isOn = !this.isOn;
  }
}
