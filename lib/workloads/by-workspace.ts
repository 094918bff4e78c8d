/** Values by workspace and id. It keeps no joined key, since an estate has an id for every run's cluster. */
export class ByWorkspace<Value> {
  private readonly workspaces = new Map<string, Map<string, Value>>();

  get(workspaceId: string, id: string): Value | undefined {
    return this.workspaces.get(workspaceId)?.get(id);
  }

  set(workspaceId: string, id: string, value: Value): void {
    const values = this.workspaces.get(workspaceId);
    if (values) values.set(id, value);
    else this.workspaces.set(workspaceId, new Map([[id, value]]));
  }

  clear(): void {
    this.workspaces.clear();
  }
}
