export interface Switchable {
  turnOn(): void;
  turnOff(): void;
}

export class Lamp implements Switchable {
  turnOn() {
    console.log("the lamp is on");
  }

  turnOff() {
    console.log("the lamp is off");
  }
}

export class WallSwitch {
  private isOn = false;

  constructor(private readonly device: Switchable) {}

  press() {
    if (this.isOn) this.device.turnOff();
    else this.device.turnOn();
    this.isOn = !this.isOn;
  }
}
