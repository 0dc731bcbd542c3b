// Plays one or more cases in step with each other and with the screen.
import type { Case } from "../run/types.js";
import type { SpumeError } from "../runtime/errors.js";
import type { RuntimeOptions } from "../runtime/runtime.js";
import type { Frame, Setup } from "./protocol.js";
import { Session } from "./session.js";

const BUDGET_MILLISECONDS = 40;
/** Several cases meet at this many times. Each meeting shortens one step. */
const MEETINGS = 100;
/** A page has other things to hold too. */
const MEMORY_LIMIT = 2e9;

export interface PlayerEvents {
  /** Each case's entry is missing if it could not be loaded, or has failed since. */
  onLoad(setups: (Setup | undefined)[]): void;
  onFrame(frames: (Frame | undefined)[]): void;
  onError(error: SpumeError, index: number): void;
  /** Playing has started or stopped. */
  onState(): void;
}

export class Player {
  field = "density";
  /** A run that could go faster is stretched to this many seconds. */
  duration = 6;
  setups: (Setup | undefined)[] = [];
  frames: (Frame | undefined)[] = [];
  private sessions: Session[] = [];
  private wantsToPlay = false;
  private isLooping = false;
  /** Counts the loads, so that a reply to an earlier one is known for stale. */
  private generation = 0;

  constructor(
    private readonly urls: () => readonly string[],
    private readonly events: PlayerEvents,
  ) {}

  get playing(): boolean {
    return this.wantsToPlay;
  }

  get time(): number {
    return this.frames.find(Boolean)?.time ?? 0;
  }

  get ended(): boolean {
    const setup = this.setups.find(Boolean);
    return setup !== undefined && this.time >= setup.end;
  }

  async load(inputs: readonly Case[], options: RuntimeOptions = {}): Promise<void> {
    const generation = ++this.generation;
    // A worker that is still loading could be so for long, and is replaced. One that is stepping is free within a frame.
    for (const session of this.sessions.splice(this.setups.length > 0 ? inputs.length : 0)) session.close();
    this.sessions = inputs.map((_, index) => this.sessions[index] ?? new Session(this.urls()));
    this.setups = [];
    this.frames = [];
    const threads =
      options.threads ?? Math.max(1, Math.floor(Math.min(navigator.hardwareConcurrency, 8) / inputs.length));
    const setups = await this.each((session, index) =>
      session.request("load", { input: inputs[index]!, options: { memoryLimit: MEMORY_LIMIT, ...options, threads } }),
    );
    if (generation !== this.generation) return;
    this.setups = setups;
    this.events.onLoad(setups);
    await this.refresh();
    if (this.wantsToPlay) void this.loop();
  }

  play(): void {
    this.setPlaying(true);
    void this.loop();
  }

  pause(): void {
    this.setPlaying(false);
  }

  /** Fetches and shows the present state, as after a change of `field`. */
  async refresh(): Promise<void> {
    const { generation } = this,
      frames = await this.advance(0, this.field);
    if (generation === this.generation) this.show(frames);
  }

  /** Every field of each case, at its present time. */
  everything(): Promise<(Frame | undefined)[]> {
    return this.advance(0, true);
  }

  close(): void {
    this.generation++;
    for (const session of this.sessions.splice(0)) session.close();
    this.setups = [];
    this.frames = [];
  }

  private setPlaying(playing: boolean): void {
    if (this.wantsToPlay === playing) return;
    this.wantsToPlay = playing;
    this.events.onState();
  }

  private async loop(): Promise<void> {
    if (this.isLooping) return;
    this.isLooping = true;
    for (let last = performance.now(), paced = this.time; this.wantsToPlay && this.frames.some(Boolean);) {
      const { generation } = this,
        end = this.setups.find(Boolean)?.end;
      if (end === undefined || this.ended) {
        this.setPlaying(false);
        break;
      }
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      paced = Math.min(paced + (end * (now - last)) / (1000 * this.duration), this.time + end / 20);
      last = now;
      if (generation !== this.generation) {
        paced = 0;
        continue;
      }
      const until =
        this.sessions.length > 1
          ? Math.min(end, (Math.floor((MEETINGS * paced) / end + 1e-9) * end) / MEETINGS)
          : paced;
      if (until <= this.time || !this.wantsToPlay) continue;

      let frames = await this.advance(until, this.field);
      const isBehind = (frame: Frame | undefined): boolean => frame !== undefined && frame.time < until;
      while (this.sessions.length > 1 && generation === this.generation && frames.some(isBehind))
        frames = await this.advance(until, this.field);
      if (generation === this.generation) this.show(frames);
      else paced = 0;
    }
    this.isLooping = false;
  }

  private show(frames: (Frame | undefined)[]): void {
    if (!frames.some(Boolean)) return this.setPlaying(false);
    this.frames = frames;
    this.events.onFrame(frames);
  }

  private advance(until: number, field: string | true): Promise<(Frame | undefined)[]> {
    const body = { until, field, lands: this.sessions.length > 1, milliseconds: BUDGET_MILLISECONDS };
    return this.each((session, index) => this.setups[index] && session.request("advance", body));
  }

  /** Asks each session. One that fails is reported, and left out from then on. */
  private each<T>(ask: (session: Session, index: number) => Promise<T> | undefined): Promise<(T | undefined)[]> {
    const { generation } = this;
    return Promise.all(
      this.sessions.map(async (session, index) => {
        try {
          return await ask(session, index);
        } catch (error) {
          if (generation !== this.generation) return undefined;
          this.setups[index] = undefined;
          this.events.onError(error as SpumeError, index);
          return undefined;
        }
      }),
    );
  }
}
